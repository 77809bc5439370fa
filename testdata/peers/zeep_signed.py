"""Makes signed calls to the shop with zeep, which verifies each reply, and prints what comes back.
The arguments are the handler's URL and the folder of the keys."""
import sys
from datetime import datetime, timedelta, timezone
from decimal import Decimal

import xmlsec
import zeep
from zeep.wsse import signature, utils

url, keys = sys.argv[1:]
SHA256 = {"signature_method": xmlsec.Transform.RSA_SHA256, "digest_method": xmlsec.Transform.SHA256}


class Security:
    """zeep signs a timestamp only if it finds one, and would verify a reply with its own certificate."""

    def __init__(self, kind, stamped=True, **algorithms):
        self.signer, self.stamped = kind(f"{keys}/client.key", f"{keys}/client.crt", **algorithms), stamped

    def apply(self, envelope, headers):
        if self.stamped:
            now = datetime.now(timezone.utc)
            times = utils.WSU.Created(now.isoformat()), utils.WSU.Expires((now + timedelta(minutes=1)).isoformat())
            utils.get_security_header(envelope).append(utils.WSU.Timestamp(*times))
        return self.signer.apply(envelope, headers)

    def verify(self, envelope):
        if envelope.find(".//{*}Signature") is None:
            raise PermissionError(envelope.findtext(".//faultstring"))
        signature.verify_envelope(envelope, f"{keys}/server.crt")


client = zeep.Client(url + "?wsdl")
card = client.get_type("{urn:example:shop}Card")(amount=Decimal("1.50"), holder="h")


def order(port, security, quantity=2):
    client.wsse = security
    try:
        return client.bind("Shop", port).PlaceOrder(customer="Zoë <&>", line=[{"sku": "ABC-1", "quantity": quantity}], payment=card).body.customer
    except zeep.exceptions.Fault as fault:
        return "signed fault: " + fault.message
    except PermissionError as refusal:
        return f"refused: {refusal}"


print("binary token:", order("Shop11", Security(signature.BinarySignature, **SHA256)))
print("X509Data, SOAP 1.2:", order("Shop12", Security(signature.Signature, **SHA256)))
print("too many:", order("Shop11", Security(signature.BinarySignature, **SHA256), quantity=11))
print("SHA-1:", order("Shop11", Security(signature.BinarySignature)))
print("no timestamp:", order("Shop11", Security(signature.BinarySignature, stamped=False, **SHA256)))
