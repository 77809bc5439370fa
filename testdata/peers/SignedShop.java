// Signs and verifies with WSS4J, which also holds each message to the Basic Security Profile. It calls the
// shop and prints what comes back, then prints the URL of its own server, and serves until standard input closes.
// The arguments are the shop's URL and the folder of the keys.
import com.sun.net.httpserver.*;
import java.io.*;
import java.net.*;
import java.nio.charset.StandardCharsets;
import java.security.KeyStore;
import java.security.cert.*;
import java.util.*;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.transform.TransformerFactory;
import javax.xml.transform.dom.DOMSource;
import javax.xml.transform.stream.StreamResult;
import org.apache.ws.security.*;
import org.apache.ws.security.components.crypto.Merlin;
import org.apache.ws.security.message.*;
import org.w3c.dom.Document;

public class SignedShop {
    static final String MORE = "http://www.w3.org/2001/04/xmldsig-more#";
    static final String ORDER = "<s:Order><s:customer>Zo\u00eb</s:customer><s:line><s:sku>ABC-1</s:sku><s:quantity>2</s:quantity></s:line>"
        + "<s:payment xsi:type='t:Card'><s:amount>1</s:amount><s:holder>h</s:holder></s:payment></s:Order>";
    static final Merlin crypto = new Merlin();

    public static void main(String[] args) throws Exception {
        loadKeys(args[1]);
        for (int keyName : new int[] {
            WSConstants.BST_DIRECT_REFERENCE, WSConstants.ISSUER_SERIAL, WSConstants.SKI_KEY_IDENTIFIER,
            WSConstants.THUMBPRINT_IDENTIFIER, WSConstants.X509_KEY_IDENTIFIER,
        }) {
            System.out.println(call(args[0], sign(ORDER, "client", keyName, true)));
        }
        System.out.println(call(args[0], sign(ORDER, "client", WSConstants.BST_DIRECT_REFERENCE, false)));
        System.out.println(call(args[0], sign(ORDER, "curve", WSConstants.BST_DIRECT_REFERENCE, true)));

        HttpServer server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
        server.createContext("/", SignedShop::answer);
        server.start();
        System.out.println("http://127.0.0.1:" + server.getAddress().getPort());
        System.in.readAllBytes();
        server.stop(0);
    }

    static void loadKeys(String folder) throws Exception {
        KeyStore keys = KeyStore.getInstance("JKS"), roots = KeyStore.getInstance("JKS");
        keys.load(null, null);
        roots.load(null, null);
        Certificate root = CertificateFactory.getInstance("X.509").generateCertificate(new FileInputStream(folder + "/root.crt"));
        roots.setCertificateEntry("root", root);
        char[] password = "secret".toCharArray();
        for (String name : List.of("client", "server", "curve")) {
            KeyStore file = KeyStore.getInstance(new File(folder, name + ".p12"), password);
            String alias = file.aliases().nextElement();
            keys.setKeyEntry(name, file.getKey(alias, password), password, new Certificate[] {file.getCertificate(alias), root});
        }
        crypto.setKeyStore(keys);
        crypto.setTrustStore(roots);
    }

    static Document parse(InputStream xml) throws Exception {
        return DocumentBuilderFactory.newDefaultNSInstance().newDocumentBuilder().parse(xml);
    }

    static byte[] sign(String body, String user, int keyName, boolean singleCertificate) throws Exception {
        String envelope = "<e:Envelope xmlns:e='" + WSConstants.URI_SOAP11_ENV + "' xmlns:s='urn:example:shop' xmlns:t='urn:example:shop'"
            + " xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance'>\n <e:Body>\n " + body + "\n </e:Body>\n</e:Envelope>";
        Document document = parse(new ByteArrayInputStream(envelope.getBytes(StandardCharsets.UTF_8)));
        WSSecHeader header = new WSSecHeader();
        header.insertSecurityHeader(document);
        new WSSecTimestamp().build(document, header);

        WSSecSignature signature = new WSSecSignature();
        signature.setUserInfo(user, "secret");
        signature.setKeyIdentifierType(keyName);
        signature.setUseSingleCertificate(singleCertificate);
        signature.setSignatureAlgorithm(MORE + (user.equals("curve") ? "ecdsa-sha256" : "rsa-sha256"));
        signature.setDigestAlgo("http://www.w3.org/2001/04/xmlenc#sha256");
        signature.setParts(List.of(
            new WSEncryptionPart("Body", WSConstants.URI_SOAP11_ENV, ""), new WSEncryptionPart("Timestamp", WSConstants.WSU_NS, "")));
        signature.build(document, crypto, header);

        ByteArrayOutputStream out = new ByteArrayOutputStream();
        TransformerFactory.newDefaultInstance().newTransformer().transform(new DOMSource(document), new StreamResult(out));
        return out.toByteArray();
    }

    /** Says who signed which elements. */
    static String verify(InputStream xml) throws Exception {
        var results = new WSSecurityEngine().processSecurityHeader(parse(xml), null,
            callbacks -> ((WSPasswordCallback) callbacks[0]).setPassword("secret"), crypto);
        for (WSSecurityEngineResult result : results == null ? List.<WSSecurityEngineResult>of() : results) {
            if (result.get(WSSecurityEngineResult.TAG_ACTION).equals(WSConstants.SIGN)) {
                String said = ((X509Certificate) result.get(WSSecurityEngineResult.TAG_X509_CERTIFICATE)).getSubjectX500Principal().getName();
                for (Object reference : (List<?>) result.get(WSSecurityEngineResult.TAG_DATA_REF_URIS)) {
                    said += " " + ((WSDataRef) reference).getName().getLocalPart();
                }
                return said;
            }
        }
        return "unsigned";
    }

    static String call(String url, byte[] envelope) throws Exception {
        HttpURLConnection connection = (HttpURLConnection) new URL(url).openConnection(Proxy.NO_PROXY);
        connection.setRequestProperty("Content-Type", "text/xml; charset=utf-8");
        connection.setDoOutput(true);
        connection.getOutputStream().write(envelope);
        int status = connection.getResponseCode();
        return status + " " + verify(status == 200 ? connection.getInputStream() : connection.getErrorStream());
    }

    static void answer(HttpExchange exchange) throws IOException {
        byte[] reply;
        int status = 200;
        try {
            String said = verify(exchange.getRequestBody());
            reply = sign("<s:Receipt><s:customer>" + said + "</s:customer><s:items>1</s:items><s:status>open</s:status></s:Receipt>",
                "server", WSConstants.BST_DIRECT_REFERENCE, true);
        } catch (Exception failure) {
            reply = failure.toString().getBytes(StandardCharsets.UTF_8);
            status = 500;
        }
        exchange.getResponseHeaders().set("Content-Type", "text/xml; charset=utf-8");
        exchange.sendResponseHeaders(status, reply.length);
        exchange.getResponseBody().write(reply);
        exchange.close();
    }
}
