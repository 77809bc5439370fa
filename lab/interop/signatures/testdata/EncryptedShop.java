// Encrypts and decrypts with WSS4J, which also holds each message to the Basic Security Profile. It calls
// the shop in several ways and prints what comes back, then prints the URL of its own server, and serves
// until standard input closes. The arguments are the shop's URL and the folder of the keys. With a third,
// a number, it only makes so many signed and encrypted calls to itself, and prints the nanoseconds of one.
import com.sun.net.httpserver.*;
import java.io.*;
import java.net.*;
import java.nio.charset.StandardCharsets;
import java.security.*;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.util.*;
import javax.xml.parsers.*;
import javax.xml.transform.*;
import javax.xml.transform.dom.DOMSource;
import javax.xml.transform.stream.StreamResult;
import org.apache.ws.security.*;
import org.apache.ws.security.components.crypto.Merlin;
import org.apache.ws.security.message.*;
import org.apache.ws.security.message.token.SecurityTokenReference;
import org.w3c.dom.*;

public class EncryptedShop {
    static final String MORE = "http://www.w3.org/2001/04/xmldsig-more#", SHA256 = "http://www.w3.org/2001/04/xmlenc#sha256";
    static final String SHOP = "urn:example:shop", GCM = WSConstants.AES_256_GCM, OAEP = WSConstants.KEYTRANSPORT_RSAOEP;
    static final String SESSION = "<s:Session><s:id>hidden</s:id></s:Session>";
    static final String ORDER = "<s:Order><s:customer>Zo\u00eb</s:customer><s:line><s:sku>ABC-1</s:sku><s:quantity>2</s:quantity></s:line></s:Order>";
    static final Merlin crypto = new Merlin();
    static final WSEncryptionPart CONTENT = new WSEncryptionPart("Body", WSConstants.URI_SOAP11_ENV, "Content");
    static final ThreadLocal<DocumentBuilder> parser = new ThreadLocal<>();
    static final ThreadLocal<Transformer> writer = new ThreadLocal<>();

    public static void main(String[] args) throws Exception {
        System.setProperty("sun.net.httpserver.nodelay", "true");
        loadKeys(args[1]);
        HttpServer server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
        server.createContext("/", EncryptedShop::answer);
        server.start();
        String own = "http://127.0.0.1:" + server.getAddress().getPort();
        try {
            if (args.length > 2) {
                time(own + "/both", Integer.parseInt(args[2]));
            } else {
                callInEachWay(args[0]);
                System.out.println(own);
                System.in.readAllBytes();
            }
        } finally {
            server.stop(0);
        }
    }

    static void time(String url, int calls) throws Exception {
        long best = Long.MAX_VALUE;
        for (int round = 0; round < 6; round++) { // the first ones warm the compiler up
            long start = System.nanoTime();
            for (int i = 0; i < calls; i++) {
                Envelope request = new Envelope("", ORDER).sign("client").encrypt("server", WSConstants.ISSUER_SERIAL, GCM, OAEP, CONTENT);
                if (!call(url, request).startsWith("200 CN=server")) throw new IOException("the call has failed");
            }
            best = Math.min(best, (System.nanoTime() - start) / calls);
        }
        System.out.println(best);
    }

    static void callInEachWay(String url) throws Exception {
        int serial = WSConstants.ISSUER_SERIAL;
        for (int keyName : new int[] {serial, WSConstants.BST_DIRECT_REFERENCE, WSConstants.SKI_KEY_IDENTIFIER, WSConstants.THUMBPRINT_IDENTIFIER}) {
            System.out.println("key name: " + call(url, new Envelope("", ORDER).sign("client").encrypt("server", keyName, GCM, OAEP, CONTENT)));
        }
        System.out.println("encrypted first: " + call(url, new Envelope("", ORDER).encrypt("server", serial, WSConstants.AES_128_GCM, OAEP, CONTENT).sign("client")));
        System.out.println("element, header and signature: " + call(url, new Envelope(SESSION, ORDER).sign("client").encrypt("server", serial, GCM, OAEP,
            new WSEncryptionPart("Order", SHOP, "Element"), new WSEncryptionPart("Session", SHOP, "Header"),
            new WSEncryptionPart("Signature", WSConstants.SIG_NS, "Element"))));
        System.out.println("derived: " + call(url, new Envelope("", ORDER).sign("client").encryptWithDerivedKey()));
        for (String path : List.of("", "/weak")) {
            System.out.println("CBC" + path + ": " + call(url + path, new Envelope("", ORDER).sign("client").encrypt("server", serial, WSConstants.AES_128, OAEP, CONTENT)));
            System.out.println("RSA 1.5" + path + ": " + call(url + path,
                new Envelope("", ORDER).sign("client").encrypt("server", serial, WSConstants.TRIPLE_DES, WSConstants.KEYTRANSPORT_RSA15, CONTENT)));
        }
    }

    static void loadKeys(String folder) throws Exception {
        KeyStore keys = KeyStore.getInstance("JKS"), roots = KeyStore.getInstance("JKS");
        keys.load(null, null);
        roots.load(null, null);
        Certificate root = CertificateFactory.getInstance("X.509").generateCertificate(new FileInputStream(folder + "/root.crt"));
        roots.setCertificateEntry("root", root);
        char[] password = "secret".toCharArray();
        for (String name : List.of("client", "server")) {
            KeyStore file = KeyStore.getInstance(new File(folder, name + ".p12"), password);
            String alias = file.aliases().nextElement();
            keys.setKeyEntry(name, file.getKey(alias, password), password, new Certificate[] {file.getCertificate(alias), root});
        }
        crypto.setKeyStore(keys);
        crypto.setTrustStore(roots);
    }

    static Document parse(InputStream xml) throws Exception {
        if (parser.get() == null) parser.set(DocumentBuilderFactory.newDefaultNSInstance().newDocumentBuilder());
        return parser.get().parse(xml);
    }

    /** An envelope with a timestamp, which each method protects further. */
    static class Envelope {
        final Document document;
        final WSSecHeader header = new WSSecHeader();
        final List<WSEncryptionPart> signed = new ArrayList<>(List.of(
            new WSEncryptionPart("Body", WSConstants.URI_SOAP11_ENV, ""), new WSEncryptionPart("Timestamp", WSConstants.WSU_NS, "")));

        Envelope(String headers, String body) throws Exception {
            document = parse(new ByteArrayInputStream(("<e:Envelope xmlns:e='" + WSConstants.URI_SOAP11_ENV + "' xmlns:s='" + SHOP + "'><e:Header>"
                + headers + "</e:Header><e:Body>\n " + body + "\n</e:Body></e:Envelope>").getBytes(StandardCharsets.UTF_8)));
            header.insertSecurityHeader(document);
            new WSSecTimestamp().build(document, header);
            if (!headers.isEmpty()) signed.add(new WSEncryptionPart("Session", SHOP, ""));
        }

        Envelope confirm(List<byte[]> values) {
            for (byte[] value : values) {
                WSSecSignatureConfirmation confirmation = new WSSecSignatureConfirmation();
                confirmation.build(document, value, header);
                signed.add(new WSEncryptionPart(confirmation.getId()));
            }
            return this;
        }

        Envelope sign(String user) throws Exception {
            WSSecSignature signature = new WSSecSignature();
            signature.setUserInfo(user, "secret");
            signature.setKeyIdentifierType(WSConstants.BST_DIRECT_REFERENCE);
            signature.setSignatureAlgorithm(MORE + "rsa-sha256");
            signature.setDigestAlgo(SHA256);
            signature.setParts(signed);
            signature.build(document, crypto, header);
            return this;
        }

        Envelope encrypt(String user, int keyName, String cipher, String transport, WSEncryptionPart... parts) throws Exception {
            WSSecEncrypt encryption = new WSSecEncrypt();
            encryption.setUserInfo(user);
            encryption.setKeyIdentifierType(keyName);
            encryption.setSymmetricEncAlgorithm(cipher);
            encryption.setKeyEnc(transport);
            encryption.setParts(List.of(parts));
            encryption.build(document, crypto, header);
            return this;
        }

        Envelope encryptWithDerivedKey() throws Exception {
            WSSecEncryptedKey key = new WSSecEncryptedKey();
            key.setUserInfo("server");
            key.setKeyIdentifierType(WSConstants.THUMBPRINT_IDENTIFIER);
            key.prepare(document, crypto);
            WSSecDKEncrypt encryption = new WSSecDKEncrypt();
            encryption.setSymmetricEncAlgorithm(GCM);
            encryption.setDerivedKeyLength(32);
            encryption.setExternalKey(key.getEphemeralKey(), key.getId());
            encryption.build(document, header);
            key.prependToHeader(header);
            return this;
        }

        /** Signs and encrypts a reply with keys that are derived from the one which its request has brought. */
        Envelope answerWith(byte[] secret, byte[] encrypted, boolean weak) throws Exception {
            WSSecDKSign signature = new WSSecDKSign();
            signature.setExternalKey(secret, referenceTo(encrypted));
            signature.setSignatureAlgorithm(weak ? WSConstants.HMAC_SHA1 : WSConstants.HMAC_SHA256);
            signature.setDigestAlgorithm(weak ? WSConstants.SHA1 : SHA256);
            signature.setParts(signed);
            signature.build(document, header);
            WSSecDKEncrypt encryption = new WSSecDKEncrypt();
            encryption.setSymmetricEncAlgorithm(weak ? WSConstants.AES_128 : GCM);
            encryption.setDerivedKeyLength(weak ? 16 : 32);
            encryption.setExternalKey(secret, referenceTo(encrypted));
            encryption.build(document, header);
            return this;
        }

        Element referenceTo(byte[] encryptedKey) throws Exception {
            SecurityTokenReference reference = new SecurityTokenReference(document);
            reference.addWSSENamespace();
            reference.setKeyIdentifierEncKeySHA1(Base64.getEncoder().encodeToString(MessageDigest.getInstance("SHA-1").digest(encryptedKey)));
            reference.addTokenType(WSConstants.WSS_ENC_KEY_VALUE_TYPE);
            return reference.getElement();
        }

        byte[] bytes() throws Exception {
            ByteArrayOutputStream out = new ByteArrayOutputStream();
            if (writer.get() == null) writer.set(TransformerFactory.newDefaultInstance().newTransformer());
            writer.get().transform(new DOMSource(document), new StreamResult(out));
            return out.toByteArray();
        }
    }

    /** A message that WSS4J has verified and decrypted. */
    static class Opened {
        final List<String> steps = new ArrayList<>();
        final List<byte[]> signatures = new ArrayList<>();
        byte[] secret, encryptedKey;
        String text;

        Opened(InputStream xml, String actor) throws Exception {
            Document document = parse(xml);
            var results = new WSSecurityEngine().processSecurityHeader(document, actor, callbacks -> ((WSPasswordCallback) callbacks[0]).setPassword("secret"), crypto);
            for (WSSecurityEngineResult result : results == null ? List.<WSSecurityEngineResult>of() : results) {
                note(result);
            }
            Collections.sort(steps); // WSS4J keeps no order
            Node value = document.getElementsByTagNameNS(SHOP, "customer").item(0);
            text = value == null ? "nothing" : value.getTextContent().replace("\u00eb", "e");
        }

        void note(WSSecurityEngineResult result) {
            String parts = "";
            for (Object reference : (List<?>) Objects.requireNonNullElse(result.get(WSSecurityEngineResult.TAG_DATA_REF_URIS), List.of())) {
                parts += " " + ((WSDataRef) reference).getName().getLocalPart();
            }
            if (result.get(WSSecurityEngineResult.TAG_ENCRYPTED_EPHEMERAL_KEY) instanceof byte[] key) {
                secret = (byte[]) result.get(WSSecurityEngineResult.TAG_SECRET);
                encryptedKey = key;
            }
            int action = (int) result.get(WSSecurityEngineResult.TAG_ACTION);
            if (action == WSConstants.SIGN) {
                signatures.add((byte[]) result.get(WSSecurityEngineResult.TAG_SIGNATURE_VALUE));
                Object signer = result.get(WSSecurityEngineResult.TAG_X509_CERTIFICATE);
                steps.add((signer == null ? "HMAC" : ((Principal) result.get(WSSecurityEngineResult.TAG_PRINCIPAL)).getName()) + " signed" + parts);
            } else if (action == WSConstants.ENCR && !parts.isEmpty()) {
                steps.add("decrypted" + parts);
            } else if (action == WSConstants.UT) {
                steps.add("password");
            } else if (action == WSConstants.SC) {
                steps.add("confirmation");
            }
        }

        public String toString() { return String.join(", ", steps) + ": " + text; }
    }

    static String call(String url, Envelope request) throws Exception {
        HttpURLConnection connection = (HttpURLConnection) new URL(url).openConnection(Proxy.NO_PROXY);
        connection.setRequestProperty("Content-Type", "text/xml; charset=utf-8");
        connection.setDoOutput(true);
        connection.getOutputStream().write(request.bytes());
        int status = connection.getResponseCode();
        return status + " " + new Opened(status == 200 ? connection.getInputStream() : connection.getErrorStream(), null);
    }

    /** Says in its reply what it found. The path says how that reply is protected. */
    static void answer(HttpExchange exchange) throws IOException {
        byte[] bytes;
        int status = 200;
        try {
            String way = exchange.getRequestURI().getPath();
            Opened request = new Opened(exchange.getRequestBody(), way.contains("actor") ? "urn:gate" : null);
            Envelope reply = new Envelope("", "<s:Receipt><s:customer>" + request + "</s:customer><s:items>1</s:items><s:status>open</s:status></s:Receipt>");
            if (way.contains("confirm")) reply.confirm(request.signatures);
            if (way.contains("symmetric")) reply.answerWith(request.secret, request.encryptedKey, way.contains("weak"));
            if (way.contains("both")) {
                reply.sign("server").encrypt("client", WSConstants.ISSUER_SERIAL, way.contains("weak") ? WSConstants.AES_128 : GCM, OAEP, CONTENT);
            }
            bytes = reply.bytes();
        } catch (Exception failure) {
            bytes = failure.toString().getBytes(StandardCharsets.UTF_8);
            status = 500;
        }
        exchange.getResponseHeaders().set("Content-Type", "text/xml; charset=utf-8");
        exchange.sendResponseHeaders(status, bytes.length);
        exchange.getResponseBody().write(bytes);
        exchange.close();
    }
}
