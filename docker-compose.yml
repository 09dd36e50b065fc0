# The server, polling two simulated scales. docs/deployment.md has the first steps.

x-confined: &confined
  build: .
  init: true
  restart: unless-stopped
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

services:
  stadera:
    <<: *confined
    command: [stadera, serve, --config, /etc/stadera/plant.toml]
    depends_on: [instruments]
    ports: ["127.0.0.1:8080:8080"]
    volumes:
      # The set-up pages save the plant file, once this folder belongs to user 10001.
      - ./deploy/compose/stadera:/etc/stadera
      - data:/var/lib/stadera
      # For [backup] in plant.toml: a folder of the host that user 10001 may write.
      # - /mnt/backups:/backups
    healthcheck:
      test: [CMD, curl, --fail, --silent, --show-error, "http://127.0.0.1:8080/healthz"]
      interval: 10s
      timeout: 5s
      start_period: 10s
    stop_grace_period: 30s
    # For a real RS485 line, pass the device and the number of the host's group that owns it
    # (stat -c %g /dev/ttyUSB0), and give a bus serial = "/dev/ttyUSB0" in plant.toml:
    # devices: ["/dev/ttyUSB0:/dev/ttyUSB0"]
    # group_add: ["20"]

  instruments:
    <<: *confined
    command: [bash, /etc/stadera/instruments.sh]
    # The image's check asks for the server's pages, which do not run here.
    healthcheck:
      disable: true
    volumes:
      - ./deploy/compose/stadera:/etc/stadera:ro
      - flash:/var/lib/stadera

  # Started by `docker compose --profile mqtt up`; uncomment [mqtt] in plant.toml to publish to it.
  mosquitto:
    image: eclipse-mosquitto:2
    profiles: [mqtt, office]
    restart: unless-stopped
    ports: ["127.0.0.1:1883:1883"]
    volumes:
      - ./deploy/compose/mosquitto:/mosquitto/config:ro
      - messages:/mosquitto/data

  # Started by `docker compose --profile office up`, with the broker. docs/office.md has the first steps.
  office:
    <<: *confined
    profiles: [office]
    command: [stadera, office, --config, /etc/stadera/office.toml]
    environment:
      PGPASSWORD: &password ${OFFICE_DATABASE_PASSWORD:-for-a-trial-only}
    depends_on: [mosquitto, postgres]
    ports: ["127.0.0.1:8090:8090"]
    volumes:
      - ./deploy/compose/office:/etc/stadera:ro
    healthcheck:
      test: [CMD, curl, --fail, --silent, --show-error, "http://127.0.0.1:8090/healthz"]
      interval: 10s
      timeout: 5s
      start_period: 10s

  postgres:
    image: postgres:15
    profiles: [office]
    restart: unless-stopped
    environment:
      POSTGRES_USER: office
      POSTGRES_PASSWORD: *password
    volumes:
      - office:/var/lib/postgresql/data

volumes:
  data:
  flash:
  messages:
  office:
