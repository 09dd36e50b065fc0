FROM rust:1.95-bookworm AS build
WORKDIR /source
COPY . .
# Needed only where the sources come without their .git folder.
ARG STADERA_COMMIT
RUN cargo build --release --locked --bin stadera \
    && bash deploy/notices > THIRD-PARTY-NOTICES.txt

FROM debian:bookworm-slim
# The authorities are for mqtts://, and curl is for the health check.
RUN apt-get update \
    && apt-get install --yes --no-install-recommends ca-certificates curl \
    && rm -rf /var/lib/apt/lists/* \
    && groupadd --gid 10001 stadera \
    && useradd --uid 10001 --gid stadera --home-dir /var/lib/stadera --shell /usr/sbin/nologin stadera \
    && install --directory --owner stadera --group stadera --mode 0700 /var/lib/stadera \
    && install --directory --owner stadera --group stadera /etc/stadera
COPY --from=build /source/target/release/stadera /usr/local/bin/stadera
COPY --from=build /source/LICENSE-APACHE /source/LICENSE-MIT /source/THIRD-PARTY-NOTICES.txt /usr/share/doc/stadera/
# With nothing mounted over it, this file starts an empty plant, and the log has the first admin's link.
COPY --chown=10001:10001 deploy/image.toml /etc/stadera/plant.toml
USER 10001:10001
WORKDIR /var/lib/stadera
VOLUME ["/etc/stadera", "/var/lib/stadera"]
EXPOSE 8080
# Change it for another port or for HTTPS. The certificate is not checked, since it does not name this address.
ENV STADERA_HEALTH_URL=http://127.0.0.1:8080/healthz
HEALTHCHECK --interval=10s --timeout=5s --start-period=60s \
    CMD curl --fail --silent --show-error --insecure --noproxy '*' "$STADERA_HEALTH_URL" || exit 1
CMD ["stadera", "serve", "--config", "/etc/stadera/plant.toml"]
