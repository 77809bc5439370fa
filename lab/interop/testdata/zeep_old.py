"""Calls the shop at the given URL with a stock zeep, and prints what comes back."""
import sys

import zeep

client = zeep.Client(sys.argv[1] + "?wsdl")
binding = client.wsdl.bindings["{urn:example:shop}ShopAddressed"]
binding.get("PlaceOrder").soapaction = None  # as for a contract that gives no soapAction
binding.get("PlaceOrder").abstract.wsa_action = "urn:example:shop:PlaceOrder"
print(client.create_service(binding.name, sys.argv[1]).PlaceOrder(customer="c").body.status)
print(client.create_service("{urn:example:shop}Shop11", sys.argv[1]).Echo(name="n", data=[b"\x00\xff--"]).data)
