"""Finds a mailbox with exchangelib, in each form. The arguments are the port that stands in for
autodiscover.corp.test:443, the user, the password and the addresses to find."""
import socket
import sys

from exchangelib import Credentials
from exchangelib.autodiscover import clear_cache
from exchangelib.autodiscover.discovery.base import BaseAutodiscovery
from exchangelib.autodiscover.discovery.pox import PoxAutodiscovery
from exchangelib.autodiscover.discovery.soap import SoapAutodiscovery
from exchangelib.errors import ErrorNonExistentMailbox

port, user, password, *addresses = sys.argv[1:]


def loopback(host, service, *args, **kwargs):
    if (host, service) != ("autodiscover.corp.test", 443):
        raise socket.gaierror("no such host")
    return [(socket.AF_INET, socket.SOCK_STREAM, socket.IPPROTO_TCP, "", ("127.0.0.1", int(port)))]


class NoDNS:
    def resolve(self, *args, **kwargs):
        return []


socket.getaddrinfo = loopback
BaseAutodiscovery.resolver = NoDNS()

for form in SoapAutodiscovery, PoxAutodiscovery:
    for address in addresses:
        clear_cache()
        try:
            response, protocol = form(email=address, credentials=Credentials(user, password)).discover()
            print(form.__name__, response.autodiscover_smtp_address, protocol.service_endpoint, response.version.api_version)
        except ErrorNonExistentMailbox:
            print(form.__name__, address, "has no mailbox")
