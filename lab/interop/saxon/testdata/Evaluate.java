import java.io.*;
import java.nio.charset.StandardCharsets;
import javax.xml.transform.stream.StreamSource;
import net.sf.saxon.s9api.*;

/**
 * Evaluates each line of standard input at the root element of a document. For each it prints a
 * line with the items as type(value), or with "!" and the error.
 */
public class Evaluate {
    public static void main(String[] args) throws Exception {
        Processor processor = new Processor(false);
        processor.getUnderlyingConfiguration().setStandardErrorOutput(new PrintStream(OutputStream.nullOutputStream())); // it warns of odd paths
        XdmNode document = processor.newDocumentBuilder().build(new StreamSource(new File(args[0])));
        XPathCompiler compiler = processor.newXPathCompiler();
        XdmItem root = compiler.evaluateSingle("/*", document);
        compiler.declareNamespace("p", "urn:p");
        compiler.setBackwardsCompatible(args[1].equals("1.0"));
        BufferedReader in = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        PrintWriter out = new PrintWriter(new OutputStreamWriter(System.out, StandardCharsets.UTF_8));
        for (String line; (line = in.readLine()) != null; ) {
            StringBuilder result = new StringBuilder();
            try {
                for (XdmItem item : compiler.evaluate(line, root)) {
                    String type = item.isAtomicValue()
                        ? "xs:" + ((XdmAtomicValue) item).getTypeName().getLocalName()
                        : "<" + compiler.evaluateSingle("name()", item) + ">";
                    result.append(type).append('(').append(item.getStringValue()).append(')');
                }
            } catch (SaxonApiException | RuntimeException | AssertionError e) {
                result = new StringBuilder("! " + e.getMessage());
            }
            out.println(result.toString().replace('\n', ' '));
        }
        out.flush();
    }
}
