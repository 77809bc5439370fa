// Signs with node-soap and verifies with its xml-crypto. It calls the shop and prints what comes back,
// then prints the URL of its own server, and serves until standard input closes.
// The arguments are the shop's URL and the folder of the keys.
const fs = require("fs");
const http = require("http");
const { text } = require("stream/consumers");
const { DOMParser } = require("@xmldom/xmldom");
const soap = require("soap");
const { SignedXml } = require("xml-crypto");

const [url, keys] = process.argv.slice(2);
const read = (name) => fs.readFileSync(`${keys}/${name}`, "utf8");
const signer = (name, options) => new soap.WSSecurityCert(read(name + ".key"), read(name + ".crt"), "", options);

// verify gives the local names of the elements that are signed.
function verify(xml, name) {
  const signed = new SignedXml({ publicCert: read(name + ".crt") });
  signed.loadSignature(new DOMParser().parseFromString(xml, "text/xml").getElementsByTagNameNS("*", "Signature")[0]);
  if (!signed.checkSignature(xml)) throw new Error("the signature does not hold");
  return signed.getSignedReferences().map((element) => /^<(?:\w+:)?(\w+)/.exec(element)[1]).join(" ");
}

async function answer(request, response) {
  const covered = verify(await text(request), "client");
  const reply = `<soap:Envelope xmlns:soap="http://schemas.xmlsoap.org/soap/envelope/"><soap:Header></soap:Header><soap:Body>` +
    `<Receipt xmlns="urn:example:shop"><customer>${covered}</customer><items>1</items><status>open</status></Receipt></soap:Body></soap:Envelope>`;
  response.writeHead(200, { "Content-Type": "text/xml" }).end(signer("server").postProcess(reply, "soap"));
}

async function call(customer, options) {
  const client = await soap.createClientAsync(url + "?wsdl", { forceSoap12Headers: true });
  client.setSecurity(signer("client", options));
  const [receipt, reply] = await client.PlaceOrderAsync({ customer, line: [{ sku: "ABC-1", quantity: 2 }] });
  return `${receipt.customer}, signed ${verify(reply, "server")}`;
}

const server = http.createServer(answer).listen(0, "127.0.0.1", async () => {
  console.log(await call("Zoë <&>"));
  console.log(await call("SHA-512", {
    signatureAlgorithm: "http://www.w3.org/2001/04/xmldsig-more#rsa-sha512",
    digestAlgorithm: "http://www.w3.org/2001/04/xmlenc#sha512",
    signerOptions: { prefix: "ds" },
  }));
  console.log(`http://127.0.0.1:${server.address().port}`);
});
process.stdin.on("end", () => process.exit()).resume();
