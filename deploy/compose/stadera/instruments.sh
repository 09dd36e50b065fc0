#!/usr/bin/env bash
# Two simulated scales for docker-compose.yml, with loads that come and go. It ends when either of them does.
set -euo pipefail

pallets() {
    while echo "load $((200 + RANDOM % 1200)).$((RANDOM % 10))"; do
        sleep 4
        echo weigh
        sleep 2
        echo "load 0"
        sleep 4
    done
}

filling() {
    while echo "load $((300 + RANDOM % 2400)) over 8"; do sleep 10; done
}

stadera sim dat1400 --protocol modbus-tcp --tcp 0.0.0.0:1800 --trade --state /var/lib/stadera/dock < <(pallets) &
dock=$!
stadera sim dat1400 --protocol modbus-rtu --tcp 0.0.0.0:1801 --state /var/lib/stadera/silo < <(filling) &
silo=$!
trap 'kill "$dock" "$silo" 2>/dev/null' EXIT
wait -n "$dock" "$silo"
