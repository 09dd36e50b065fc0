transport-cannot-open = cannot open { $path }: { $cause }; { $cure }
transport-check-adapter = check that the adapter is plugged in, and its path
transport-no-com-ports = check that the adapter is plugged in and its driver installed; this machine has no COM port now
transport-choose-com-port = check that the adapter is plugged in, and its name in Device Manager; this machine has { $ports }
transport-join-group = add this user to the port's group, often dialout
transport-check-port = check that it is a serial port, and that no other program has it open
transport-latency-timer = the adapter's latency timer holds each reply for up to { $held_ms } ms, which slows the polls, and { $timer } cannot be written: { $cause }; add the udev rule ACTION=="add", SUBSYSTEM=="usb-serial", ATTR{"{"}latency_timer{"}"}="{ $wanted_ms }" and replug it
transport-no-rs485 = the driver of { $path } has no RS485 mode ({ $cause }), so the port is used without it; remove `rs485` if the adapter turns the line round by itself, as USB adapters do, or else use a port whose driver has that mode

transport-cannot-connect = cannot connect to { $address }: { $cause }; { $cure }
transport-check-port-number = check the port number, and that no other master holds its only connection
transport-check-name = check the host's name and this machine's name server, or write its IP address
transport-check-network = check the address, the network, and that the unit is on
transport-name-has-no-address = the name has no address
transport-name-server-silent = the name server has not answered yet
transport-silent-over-telnet = { $usual }; if the gateway is not in telnet mode, remove `telnet`

transport-cannot-listen = cannot listen at { $address }: { $cause }; write an address of this machine or 0.0.0.0, and a port above 1023 that no other program uses
transport-nobody-dialled = { $peer } has not dialled in at { $address }; set the gateway to TCP client, with this machine's address and port { $port } as its target, and open that port in the firewall
transport-stranger-dialled = { $peer } has not dialled in, but { $stranger } has, and was refused; if that is the gateway, write peer = "{ $stranger }"
transport-call-lost = the call from { $peer } was lost as it was taken: { $cause }; the gateway must dial again
transport-two-callers = two gateways dial in from { $peer }, or one with two serial ports, so this bus may read the wrong one; give each a `listen` port of its own

transport-udp-unreachable = cannot send to { $address } over UDP: { $cause }; check the host's name or address, and the network
transport-udp-refused = nothing listens on UDP at { $address }: check the port number, and that the gateway is set to UDP and not TCP
transport-silent-over-udp = { $usual }; over UDP a wrong host, port or firewall rule is just as silent, and only datagrams from the very address and port in `udp` are heard
