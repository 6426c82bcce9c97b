FROM python:3.11-slim
ENV PIP_NO_CACHE_DIR=1 PIP_DISABLE_PIP_VERSION_CHECK=1 PYTHONUNBUFFERED=1

# The dependencies alone, so that a change to the source does not install them again.
COPY pyproject.toml /source/
RUN python -c "import tomllib; print(*tomllib.load(open('/source/pyproject.toml', 'rb'))['project']['dependencies'], sep='\n')" >/source/requirements.txt \
    && pip install -r /source/requirements.txt

COPY . /source/
RUN pip install --no-deps /source && chmod -R a+rX /source \
    && install -d -o 1883 -g 1883 /results /broker /station /stations/tcp /stations/mqtt

# Mosquitto's number, so that it can read the private files that are written for it.
USER 1883:1883
WORKDIR /results
EXPOSE 7004 8004
CMD ["wattclock", "--help"]
