"""The bound on every frame, queue and wait. `docs/limits.md` explains them to users."""

KIB = 1024
MIB = 1024 * KIB

STRANGER_FRAME_BYTES = 64 * KIB
FRAME_BYTES = 16 * MIB
# A frame of tiny values unpacks to some 60 times its size, so bytes alone do not bound it.
STRANGER_FRAME_VALUES = 1000
FRAME_VALUES = 300_000
FRAME_LIST_ITEMS = 20_000
FRAME_DEPTH = 32
OFFER_BYTES = MIB  # a real day's supply curves
OFFER_DEPTH = 16  # an offer comes back inside other messages
ROUND_BYTES_PER_SEAT = 2 * MIB  # every replaced bid stays in the journal
HISTORY_BYTES = 512 * KIB
CONNECTION_LETTERS = 200
NOTICES_KEPT = 20
BIDDER_MESSAGE_BYTES = 1280 * KIB  # on WebSocket and MQTT, which hand a message over only whole

READ_AHEAD_BYTES = 64 * KIB
UNSENT_BYTES = 4 * MIB
UNANSWERED_BIDS = 64
INBOX_MESSAGES = 256
INBOX_BYTES = 2 * MIB
UNCONFIRMED_MESSAGES = 60_000  # to a broker; MQTT numbers them in 16 bits
EARLIER_CONNECTIONS = 16  # of a seat, remembered so that a late hello cannot take it back

MESSAGES_PER_SECOND = 100
MESSAGE_BURST = 200
MESSAGES_PER_ROUND = 4  # on top, so that quick rounds are never held back
MESSAGES_PER_HELLO = 10  # a welcome reads the journal
BYTES_PER_MESSAGE = 4 * KIB  # a longer frame counts as several messages

SPARE_CONNECTIONS = 512  # connections that await a welcome, beyond one for each seat

HELLO_SECONDS = 10.0
PAGE_SECONDS = 60.0  # for a web connection that shows no token
AUCTIONEER_PING_SECONDS = 15.0
AUCTIONEER_SILENCE_SECONDS = 45.0
HANG_UP_SECONDS = 2.0
LINGER_SECONDS = 15.0

CONNECT_SECONDS = 10.0
STATION_REPEAT_SECONDS = 5.0
STATION_SILENCE_SECONDS = 20.0
FIRST_RETRY_SECONDS = 0.1
LAST_RETRY_SECONDS = 3.0  # well inside LINGER_SECONDS, so that an absent station hears the close
GIVE_UP_SECONDS = 3600.0

BROKER_KEEPALIVE_SECONDS = 10
BROKER_RETRY_SECONDS = 1.0
FIRST_HELLO_REPEAT_SECONDS = 0.5
HELLO_REPEAT_SECONDS = 2.0
