"""An HTTPS server that checks logins with GSSAPI, and prints its port.

The arguments are the scheme (Negotiate or NTLM), the file with its certificate and key, and the file
with the certificate to which a login must be bound. It answers with the user's name.
"""
import base64
import http.server
import ssl
import sys

import gssapi
from cryptography import x509
from cryptography.hazmat.primitives import hashes

scheme, identity, bound = sys.argv[1:]

with open(bound, "rb") as file:
    certificate = x509.load_pem_x509_certificate(file.read())
end_point = b"tls-server-end-point:" + certificate.fingerprint(certificate.signature_hash_algorithm or hashes.SHA256())
bindings = gssapi.raw.ChannelBindings(application_data=end_point)


def credentials():
    if scheme == "Negotiate":
        return None
    name = gssapi.Name("HTTP@127.0.0.1", gssapi.NameType.hostbased_service)
    return gssapi.Credentials(name=name, usage="accept", mechs=[gssapi.OID.from_int_seq("1.3.6.1.4.1.311.2.2.10")])


class Handler(http.server.BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    context = None

    def do_GET(self):
        token = base64.b64decode(self.headers.get("Authorization", "").partition(" ")[2])
        if not token:
            return self.reply(401, scheme)
        context, self.context = self.context, None
        try:
            result = gssapi.raw.accept_sec_context(token, credentials(), context, bindings)
        except gssapi.exceptions.GSSError as error:
            return self.reply(401, scheme, str(error))
        if result.more_steps:
            self.context = result.context
            return self.reply(401, scheme + " " + base64.b64encode(result.token).decode())
        self.reply(200, None, str(gssapi.Name(result.initiator_name)).rstrip("\0"))

    def reply(self, status, challenge, text=""):
        self.send_response(status)
        if challenge:
            self.send_header("WWW-Authenticate", challenge)
        self.send_header("Content-Length", len(text.encode()))
        self.end_headers()
        self.wfile.write(text.encode())

    def log_message(self, *args):
        pass


class Server(http.server.ThreadingHTTPServer):
    def server_bind(self):
        """Left alone, HTTPServer looks up its own name."""
        self.socket.bind(self.server_address)


tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
tls.load_cert_chain(identity)
server = Server(("127.0.0.1", 0), Handler)
server.socket = tls.wrap_socket(server.socket, server_side=True)
print(server.socket.getsockname()[1], flush=True)
server.serve_forever()
