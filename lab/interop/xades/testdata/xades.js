// Signs or verifies a JSON list of documents from standard input with xadesjs, and prints a JSON list.
// Usage: node xades.js sign|verify, in a folder that has client.key and client.crt.
const { webcrypto, createPrivateKey, X509Certificate } = require("node:crypto");
const fs = require("node:fs");
const xmldom = require("@xmldom/xmldom");
const xades = require("xadesjs");

xades.Application.setEngine("NodeJS", webcrypto);
xades.setNodeDependencies(xmldom);
// npm can give xmldsigjs a copy of xml-core of its own.
const xmldsigjs = require.resolve("xmldsigjs", { paths: [require.resolve("xadesjs")] });
require(require.resolve("xml-core", { paths: [xmldsigjs] })).setNodeDependencies(xmldom);

async function sign({ document, options }) {
  const algorithm = { name: "RSASSA-PKCS1-v1_5", hash: "SHA-256" };
  const der = createPrivateKey(fs.readFileSync("client.key")).export({ type: "pkcs8", format: "der" });
  const key = await webcrypto.subtle.importKey("pkcs8", der, algorithm, true, ["sign"]);
  const certificate = new X509Certificate(fs.readFileSync("client.crt")).raw.toString("base64");
  const signed = new xades.SignedXml();
  await signed.Sign(algorithm, key, xades.Parse(document), {
    ...options,
    signingTime: { value: new Date(options.signingTime.value) },
    references: [{ uri: "", hash: "SHA-256", transforms: ["enveloped", options.form] }],
    x509: [certificate],
    [options.certificateAs]: certificate,
  });
  return signed.toString();
}

// Gives what xadesjs has read of the properties, or why it refuses the signature.
async function verify({ document }) {
  const parsed = xades.Parse(document);
  const signed = new xades.SignedXml(parsed);
  signed.LoadXml(parsed.getElementsByTagNameNS("http://www.w3.org/2000/09/xmldsig#", "Signature")[0]);
  try {
    if (!(await signed.Verify())) return "refused";
  } catch (error) {
    return "refused: " + error.message;
  }
  const properties = signed.SignedProperties.SignedSignatureProperties;
  const named = properties.SigningCertificate.Item(0);
  return [
    properties.SigningTime.Value.toISOString(),
    Buffer.from(named.CertDigest.DigestValue).toString("hex"),
    named.IssuerSerial.X509SerialNumber,
    properties.SignaturePolicyIdentifier.SignaturePolicyId.SigPolicyId.Identifier.Value,
  ].join(" ").trim();
}

(async () => {
  const results = [];
  for (const job of JSON.parse(fs.readFileSync(0, "utf8"))) results.push(await { sign, verify }[process.argv[2]](job));
  console.log(JSON.stringify(results));
})();
