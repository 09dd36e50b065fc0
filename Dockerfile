FROM rust:1.95-bookworm AS build
WORKDIR /source
COPY . .
# Needed only where the sources come without their .git folder.
ARG STADERA_COMMIT
RUN cargo build --release --locked --bin stadera

FROM debian:bookworm-slim
# The authorities are for mqtts://, and curl is for the health check.
RUN apt-get update \
    && apt-get install --yes --no-install-recommends ca-certificates curl \
    && rm -rf /var/lib/apt/lists/* \
    && groupadd --gid 10001 stadera \
    && useradd --uid 10001 --gid stadera --home-dir /var/lib/stadera --shell /usr/sbin/nologin stadera \
    && install --directory --owner stadera --group stadera --mode 0700 /var/lib/stadera
COPY --from=build /source/target/release/stadera /usr/local/bin/stadera
USER 10001:10001
WORKDIR /var/lib/stadera
EXPOSE 8080
CMD ["stadera", "serve", "--config", "/etc/stadera/plant.toml"]
