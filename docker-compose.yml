# A whole auction: the auctioneer, a broker, and two stations that share the case's bidders.
# docs/compose.md explains it, and its variables CASE, RUN, STAY and PUBLIC_URL.

x-wattclock: &wattclock
  build: .
  init: true
  restart: on-failure:5

x-prepared: &prepared
  prepare:
    condition: service_completed_successfully

x-auction: &auction
  CASE: ${CASE:-brazil-2004}
  OUT: /results/${CASE:-brazil-2004}/${RUN:-first}

services:
  # Draws the tokens and logins, and gives each of the others only its own.
  prepare:
    <<: *wattclock
    restart: "no"
    environment: *auction
    command: ["python", "-P", "/source/deploy/prepare.py"]
    network_mode: none
    volumes:
      - .:/project:ro
      - results:/results
      - broker:/broker
      - tcp:/stations/tcp
      - mqtt:/stations/mqtt

  broker:
    image: eclipse-mosquitto:2
    user: "1883:1883"
    restart: unless-stopped
    environment: *auction  # so that another case makes a new container, with that case's logins
    command: ["mosquitto", "-c", "/broker/mosquitto.conf"]
    depends_on: *prepared
    ports:
      - "127.0.0.1:1883:1883"
    volumes:
      - broker:/broker:ro

  auctioneer:
    <<: *wattclock
    environment: *auction
    command:
      - sh
      - -c
      - >-
        exec wattclock serve "$$OUT" --out "$$OUT" --host 0.0.0.0 --port 7004 --web-port 8004
        --public-url "${PUBLIC_URL:-http://127.0.0.1:8004}"
        --mqtt mqtt://broker --logins "$$OUT/logins.csv" ${STAY---stay}
    depends_on: *prepared
    ports:
      - "127.0.0.1:7004:7004"
      - "127.0.0.1:8004:8004"
    volumes:
      - results:/results

  tcp-station:
    <<: *wattclock
    environment: *auction
    working_dir: /station
    command:
      - sh
      - -c
      - >-
        test -e seats.csv || exit 0;
        exec wattclock bid case/bidders/*.toml --seats seats.csv --connect tcp://auctioneer:7004
    depends_on: *prepared
    volumes:
      - tcp:/station

  mqtt-station:
    <<: *wattclock
    environment: *auction
    working_dir: /station
    command:
      - sh
      - -c
      - >-
        test -e seats.csv || exit 0;
        exec wattclock bid case/bidders/*.toml --seats seats.csv --connect mqtt://broker
        --logins logins.csv
    depends_on: *prepared
    volumes:
      - mqtt:/station

volumes:
  results:
  broker:
  tcp:
  mqtt:
