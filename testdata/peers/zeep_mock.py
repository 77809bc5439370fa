"""Calls a mock of the shop with zeep, and prints what comes back. The argument is the mock's URL."""
import sys

import zeep

client = zeep.Client(sys.argv[1] + "?wsdl")
for version in ("11", "12"):
    shop = client.bind("Shop", "Shop" + version)
    reply = shop.PlaceOrder(customer="c", line=[{"sku": "ABC-1", "quantity": 2}], _soapheaders={"session": {"id": "s"}})
    print(version, "sample", reply.body.status, reply.body.due, reply.header.trace.hop)
    print(version, "file", shop.Ship(1))
    print(version, "rpc", client.bind("Calculator", "Calculator" + version).Divide(7, 2).quotient)
    try:
        shop.PlaceOrder(customer="c", line=[{"sku": "wrong", "quantity": 2}])
    except zeep.exceptions.Fault as fault:
        print(version, "refused", "/line[1]/sku" in fault.message)
