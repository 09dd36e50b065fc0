config-no-such-file = there is no file { $file }
config-give-pem-file = give the path of a PEM file

config-form-interval = a whole number and s, min, h or d in quotes, like "6h"; at most "366d"
config-form-time-of-day = a time of day in quotes, like "02:30"
config-backup-at-with-every = `at` means once a day, so it cannot go with `every`
config-remove-one-of-two = remove one of the two
config-not-a-folder = { $path } is not a folder
config-name-a-folder = name a folder, or one to be made
config-backup-inside-data = the backups are inside data_dir, and would be lost with it
config-name-another-disk = name a folder on another disk

config-write-frame = write data bits (7, 8), parity (N, E, O) and stop bits (1, 2), like 8N1
config-odd-baud-rate = { $baud } is no standard baud rate
config-write-baud-rate = write the unit's rate, like 9600 or 115200
config-form-frame = data bits, parity and stop bits, like "8N1"

config-table-added = { $table } added
config-table-removed = { $table } removed
config-table-changed = { $table } changed
config-nothing-changed = nothing changed
config-changes-and-more = { $named } and { $count } more

config-example-group = "M5", from the hoist's plate
config-hysteresis-too-large = with a `hysteresis` of { $hysteresis }, the warning for the limit of { $lowest } would never end
config-write-small-hysteresis = write a small load, such as 2 % of the limit
config-value-refused = `{ $key }` cannot be { $value }
config-write-zero-or-remove = write 0 or more, or remove the line

config-gross-unknown = { $cause }, so its gross load is unknown: { $cure }
config-adder-member-count = an adder has two to four members, not { $count }
config-list-two-to-four = list 2 to 4 instruments' ids
config-member-twice = "{ $id }" is a member twice, so its load would count twice
config-list-once = list it once
config-member-has-no-weight = "{ $id }" gives no weight to add
config-list-only-scales = list only limiters and scales
config-member-is-occasional = "{ $id }" speaks "{ $protocol }", which reports only now and then
config-use-steady-protocol = set the unit to a polled or continuous protocol
config-member-sends-no-load = "{ $id }" sends a total or a peak, not its own present load, so it cannot be a member
config-use-own-load-protocol = read the unit by a protocol that carries its own load, such as "slave" or "adder"
config-members-differ-in-unit = members have different units: "{ $first }" has { $first_unit }, "{ $id }" has { $unit }
config-use-one-unit = calibrate all members in one unit, and give each the same `unit`
config-ring-differs-in-decimals = "{ $other }" and "{ $id }" have different `decimals`, and a ring adds bare digits
config-use-same-decimals = set every limiter of the ring to the same decimals, and write those for each
config-member-has-no-gross = "{ $id }" gives no gross load, so the adder can have no total: { $cause }
config-member-of-two = "{ $id }" is a member of "{ $adder }" too, so both record its load and its overloads
config-list-in-one-adder = list it in one adder, unless both totals are wanted
config-ring-unit-not-member = "{ $id }" is on the ring of "{ $adder }" and no member, so there can be no total
config-list-whole-ring = list every unit of the ring
config-hoist-has-no-gross = "{ $id }" gives no gross load, so its limit, lifts and life are unknown: { $cause }

config-endpoint-used-by-alias = bus "{ $bus }" already uses { $endpoint } under another name
config-use-one-bus = put their units on one bus
config-use-or-remove-table = give an instrument { $kind } = "{ $id }", or remove this [[{ $kind }]]
config-table-unused = no instrument uses { $kind } "{ $id }"
config-key-has-no-effect = `{ $key }` has no effect here: { $why }
config-remove-line = remove the line
config-unit-tells-decimals = the unit tells its own decimals
config-unit-tells-range = the unit tells its own range
config-value-has-no-address = the value that it sends carries no address
config-unit-sends-unasked = the unit sends unasked, at its own pace
config-peak-never-weighed = a peak is never weighed
config-own-port-has-no-line = an instrument's own Ethernet port has no serial line behind it
config-bus-only-listens = the server only listens on this bus
config-bus-awaits-no-reply = no unit on this bus is asked for a reply
config-tcp-has-no-echo = a Modbus TCP peer sends no echo
config-frame-sets-no-gateway = it does not set up a gateway, and only times its line with `baud`
config-model-lacks-rate = "{ $id }" is a { $model }, which has no rate of { $baud } baud
config-write-units-rate = write the rate that the unit is set to: { $rates }
config-form-standard-rate = a standard one, like 9600 or 115200

config-endpoint-used = bus "{ $bus }" already uses { $endpoint }
config-two-talkers = two talkers on one line: "{ $id }" ({ $protocol }) cannot share bus "{ $bus }" with "{ $first }" ({ $first_protocol })
config-separate-talkers = give one its own bus, or set both to an addressed protocol that is polled
config-duplicate-address = duplicate address { $address }: "{ $holder }" has it on bus "{ $bus }" too
config-use-own-addresses = give each unit on a line its own `address`, here and on the unit
config-polls-overload-line = the polls of bus "{ $bus }" need { $percent } % of what { $baud } baud can carry
config-slow-polls-down = raise `poll_ms` to { $milliseconds } or more on its units, write 0 for as fast as the line allows, or raise `baud`
config-timeout-too-short = a { $model } may take { $milliseconds } ms to reply, and bus "{ $bus }" does not wait for that
config-write-longer-timeout = write { $milliseconds } or more, or remove the line

config-give-plant-file = give --config a plant file in UTF-8; docs/configuration.md has one to start from
config-cannot-read-file = cannot read the file: { $cause }
config-write-toml = write key = value, one to a line and each key once; text goes in straight quotes, a Windows path in 'single' ones, and decimals follow a point
config-quote-windows-path = a backslash in double quotes starts an escape, so write a Windows path in single ones, like 'C:\Stadera\data'
config-not-toml = this is not valid TOML: { $cause }
config-data-on-network = data_dir is on a network file system ({ $file_system }), where the databases can be corrupted
config-keep-data-local = keep data_dir on a local disk, and send backups to the network
config-too-many-instruments = there are over { $most } instruments
config-use-two-servers = spread them over two servers
config-adder-id-taken = an instrument has the id "{ $id }" too
config-rename-one = rename one of them
config-form-server-address = an IP address and a port in quotes, like "127.0.0.1:8080"
config-form-language = "en", "it" or "de"
config-form-zone = a zone's name in quotes, like "Europe/Rome" or "UTC"

config-form-broker = mqtt://HOST:PORT, or mqtts:// for TLS, in quotes, like { $example }
config-keep-password-elsewhere = put the password in a file and name that in `password_file`, or set { $variable }
config-url-has-credentials = `url` may not hold credentials
config-give-username = give `username`; { $password_cure }
config-file-has-password = the plant file may not hold a password
config-key-needs-tls = `{ $key }` has no effect without TLS
config-use-mqtts = begin the url with mqtts://
config-key-names-no-file = `{ $key }` names no file
config-give-path = give its path, absolute or from this file's folder

config-no-such-id = no { $kind } has the id "{ $id }"
config-duplicate-id = the id "{ $id }" is a duplicate of the one on line { $line }
config-use-own-ids = give each its own id

config-shifts-refused = `shifts` must be up to { $most } different times of day
config-write-shifts = write when each shift begins, like ["06:00", "14:00", "22:00"]

config-file-too-large = the file is too large: by here it holds more than { $most } instruments need
config-check-plant-file = check that --config names the plant file, or spread the plant over two servers

config-top-level = the top level
config-key-missing = { $table } has no `{ $key }`
config-add-key = add a line like { $key } = { $example }
config-write-form = write { $form }
config-value-is-table = a table
config-form-text = 1 to { $most } characters on one line, in quotes
config-form-id = up to { $most } of A-Z, a-z, 0-9, '-', '_' and '.', in quotes, like "silo-1"
config-form-texts = a list of quoted texts, like ["a", "b"]
config-form-flag = true or false, without quotes
config-form-integer = a whole number from { $least } to { $most }, without quotes
config-form-decimal = a plain number with a point for decimals, like 1250.5
config-number-ambiguous = `{ $key }` = { $number } is ambiguous, and is read as { $read }
config-write-plain-number = write { $digits } if the point groups thousands, or { $number }0 if not
config-form-date = a date in quotes, like "2026-03-31"
config-year-ambiguous = `{ $key }` is ambiguous with so short a year, and is read as { $date }
config-write-full-year = write the year first and in full, like "2026-03-31"
config-write-positive = write a number above 0, or remove the line
config-form-likely-choice = "{ $name }" if that is what you mean; the choices are { $choices }
config-form-choice = one of { $choices }
config-form-table = it as a heading in single brackets: [{ $key }]
config-this-table = this [[{ $key }]]
config-form-tables = it as a heading in double brackets: [[{ $key }]]
config-suggest-id = did you mean "{ $id }"?
config-add-table = add a [[{ $kind }]] with id = "{ $id }"
config-suggest-key = did you mean `{ $key }`?
config-remove-unknown-key = remove it; the keys here are { $keys }
config-unknown-key = unknown key `{ $key }` in { $table }

config-text-too-large = it is larger than { $most } MiB
config-text-mixed-encodings = line { $line } is in another encoding than the rest; save the file as UTF-8

config-low-not-below-high = `low` ({ $low }) is not below `high` ({ $high })
config-swap-levels = swap or correct the two
config-negative-deadband = `deadband` cannot be { $deadband }
config-write-zero-or-more = write 0 or more
config-key-has-no-level = `{ $key }` has no level to apply to
config-add-level = add `high` or `low`, or remove it

config-mistake-count = the config has { $count ->
        [one] { $count } mistake
       *[other] { $count } mistakes
    }
config-mistake =
    { $place }: { $cause }
    {"    "}cure: { $cure }
config-warning =
    { $place }: warning: { $cause }
    {"    "}cure: { $cure }
config-secret-refused = `{ $key }` cannot have this value
config-form-endpoint = a host name or four decimal numbers, and a port, like "192.0.2.10:1800"

config-bus-needs-one-of-two = bus "{ $id }" needs exactly one of `serial` and `tcp`
config-bus-needs-one-of-four = bus "{ $id }" needs exactly one of `serial`, `tcp`, `udp` and `listen`
config-write-one-way = write either serial = "/dev/ttyUSB0" or tcp = "192.0.2.10:1800"; or in their place `udp`, or `listen` with `peer` for a gateway that dials in
config-form-listen = this machine's IP address, or 0.0.0.0 for all, and a port in quotes, like "0.0.0.0:4001"
config-form-peer = the gateway's IP address with no port, in quotes, like "192.0.2.10"
config-example-peer = "192.0.2.10", the gateway's own address, so that no other caller is taken for it
config-peer-needs-listen = `peer` goes only with `listen`, for a gateway that dials in over TCP
config-peer-is-ipv6 = `peer` is an IPv6 address, which cannot call the IPv4 address in `listen`
config-listen-on-ipv6 = write an IPv6 address in `listen`, like "[::]:4001"
config-telnet-needs-tcp = `telnet` needs a TCP connection, which this bus does not have
config-rs485-needs-serial = `rs485` sets up a serial port of this machine, and this bus has none
config-set-rs485-on-gateway = remove the line, and choose RS485 on the gateway itself
config-port-serves-pages = the pages are served at { $pages }, so no gateway can dial in there
config-port-taken = bus "{ $bus }" already listens at { $address }
config-use-own-port = give this bus a port of its own
config-share-listen = write the same `listen` for both, or give this bus a port of its own
config-udp-never-asks = no unit on bus "{ $bus }" is polled, so its gateway never learns where to send its datagrams
config-udp-channels = on bus "{ $bus }" a repeated datagram could pass for the reply of another channel at the same address
config-number-datagrams = use `tcp`, or set the gateway to convert Modbus and write protocol = "modbus-tcp"
config-add-udp-listen = add listen = "0.0.0.0:4001", and set the gateway to send to that port of this machine

config-way-rs485 = { $path } in RS485 mode
config-way-udp = { $peer } over UDP
config-way-udp-heard-at = { $peer } over UDP, heard at { $local }
config-way-dial-in = { $address }, where { $peer } dials in
config-way-telnet = { $way }, in telnet mode
