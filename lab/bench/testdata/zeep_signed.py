"""Prints the nanoseconds of one call that zeep signs, and whose reply it verifies.
The arguments are the shop's URL and the lines of the order. The keys are in the working folder."""
import sys
import time
from datetime import datetime, timezone

import xmlsec
import zeep
from zeep.wsse import signature, utils

url, lines = sys.argv[1], int(sys.argv[2])


class Security(signature.BinarySignature):
    def apply(self, envelope, headers):
        utils.get_security_header(envelope).append(utils.WSU.Timestamp(utils.WSU.Created(datetime.now(timezone.utc).isoformat())))
        return super().apply(envelope, headers)


security = Security("client.key", "client.crt", signature_method=xmlsec.Transform.RSA_SHA256, digest_method=xmlsec.Transform.SHA256)
with open("server.crt", "rb") as file:
    security.verify = signature.MemorySignature(None, file.read()).verify
client = zeep.Client(url + "?wsdl", wsse=security)
client.transport.session.trust_env = False
shop = client.bind("Shop", "Shop11")
order = {"customer": "c", "line": [{"sku": "ABC-1", "quantity": 1}] * lines}

shop.PlaceOrder(**order)
start, count = time.perf_counter_ns(), 0
while time.perf_counter_ns() - start < 250_000_000:
    shop.PlaceOrder(**order)
    count += 1
print((time.perf_counter_ns() - start) // count)
