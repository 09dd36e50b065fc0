## config/modbus_server.rs

plc-form-listen = an address and a port in quotes, like { $example }
plc-form-allow = a list of addresses or networks, like ["192.0.2.7", "198.51.100.0/24"]
plc-unit-without-server = `plc_unit` has no effect, since the file has no [modbus_server]
plc-add-server = add [modbus_server] with listen = { $example }, or remove the key
plc-server-without-units = the Modbus server has nothing to serve
plc-add-unit = add `plc_unit = 1` to an instrument or an adder
plc-unit-may-change = a PLC is not told the unit, and this indicator can change it at its keypad
plc-give-unit = add the unit that the PLC expects, like `unit = "kg"`, so that any other is a fault
plc-unit-taken = plc_unit { $number } is already used on line { $line }
plc-use-own-numbers = give each instrument and adder a number of its own

## uplink/modbus

alarm-kind-modbus-server = Modbus server not running
plc-port-forbidden = this program may not listen at { $address }; choose a port above 1023, or give it CAP_NET_BIND_SERVICE
plc-port-in-use = another program listens at { $address }; stop it, or choose another port
plc-cannot-listen = cannot listen at { $address }: { $cause }; check `listen` in [modbus_server]
plc-address-not-allowed = this address is not in the Modbus server's `allow`
plc-too-many-clients = the Modbus server has its { $most } connections already; raise `max_connections`
plc-too-fast = more than { $most } requests in a second; read less often, or raise `max_requests_per_s`
plc-no-such-unit = nothing has plc_unit = { $number }; ask for a unit that the plant file names
plc-outside-registers = a read of { $quantity } from address { $first } does not lie within addresses 0 to { $last }
plc-read-only = function { $function } is not offered; the Modbus server can only be read, with function 3 or 4

## templates/plc.html

page-section-modbus-server = Modbus server
page-plc-title = Modbus server
page-plc-about = PLCs read weights here over Modbus TCP. They can change nothing.
page-plc-clients = Clients
page-plc-listening = Listening at <code>{ $address }</code>.
page-plc-no-clients = No client is connected.
page-plc-address = Address
page-plc-connected = Connected since
page-plc-requests = Requests
page-plc-refused = Refused
page-plc-last-refusal = Last refusal
page-plc-units = What a PLC reads now
page-plc-unit = Unit number
page-plc-gross = Gross
page-plc-net = Net
page-plc-registers = Registers 0 to 7, in hex
page-plc-layout = Read all eight in one request: state, decimals, gross (two), net (two), flags, count. Use a value only if the state is 0 and the value is not 8000 0000.
page-plc-off = The Modbus server is off
page-plc-how-to-turn-on = Add <code>[modbus_server]</code> with <code>listen = "0.0.0.0:502"</code> to the plant file, and <code>plc_unit = 1</code> to an instrument.
