import catalog.Author;
import catalog.Book;
import catalog.Catalog;
import catalog.CatalogServiceLocator;
import catalog.ShelfFull;
import java.io.PrintStream;
import java.math.BigDecimal;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZonedDateTime;
import java.util.Arrays;
import java.util.Collections;
import java.util.GregorianCalendar;
import java.util.Hashtable;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import javax.activation.DataHandler;
import org.apache.axis.MessageContext;
import org.apache.axis.attachments.AttachmentPart;
import org.apache.axis.attachments.OctetStream;
import org.apache.axis.client.Stub;
import org.apache.axis.configuration.XMLStringProvider;
import org.apache.axis.transport.http.HTTPConstants;
import org.apache.axis.transport.http.SimpleAxisServer;
import scanner.Scanner;
import scanner.ScannerServiceLocator;

/**
 * Calls the library with Axis 1.4 and writes what comes back to calls.txt. It then serves the library until its
 * input ends. Usage, in the folder that Build filled: Peer BASE-URL
 */
public class Peer {
    public static void main(String[] args) throws Exception {
        try (PrintStream out = new PrintStream("calls.txt", "UTF-8")) {
            callCatalog(new URL(args[0] + "/catalog"), out);
            callScanner(new URL(args[0] + "/scanner"), out);
        }
        serve();
        System.in.read();
        System.exit(0);
    }

    static Book book(String title, Author author, int... chapters) {
        GregorianCalendar added = GregorianCalendar.from(ZonedDateTime.parse("2024-03-09T14:05:00Z"));
        return new Book(title, author, new BigDecimal("12.50"), added, true, "PNG".getBytes(), chapters, null);
    }

    static void callCatalog(URL url, PrintStream out) throws Exception {
        Catalog catalog = new CatalogServiceLocator().getcatalog(url);
        Author author = new Author("Zoë <&>");
        for (Book b : catalog.shelve("A", new Book[] {book("one", author, 1, 2), book("two", author)})) {
            out.printf("book %s %s %s %s %s %s %s %s%n", b.getTitle(), b.getAuthor().getName(), b.getPrice(), b.getAdded().toInstant(),
                b.isLent(), new String(b.getCover()), Arrays.toString(b.getChapters()), b.getNote());
        }
        try {
            Book one = book("one", author);
            catalog.shelve("A", new Book[] {one, one, one});
        } catch (ShelfFull fault) {
            out.printf("fault %s %d%n", fault.getShelf(), fault.getRoom());
        }
    }

    static void callScanner(URL url, PrintStream out) throws Exception {
        Scanner scanner = new ScannerServiceLocator().getscanner(url);
        Stub stub = (Stub) scanner;
        // JavaMail has since added a Date line that Axis does not count, so its Content-Length would cut the body short.
        stub._setProperty(MessageContext.HTTP_TRANSPORT_VERSION, HTTPConstants.HEADER_PROTOCOL_V11);
        stub._setProperty(HTTPConstants.REQUEST_HEADERS, new Hashtable<>(Map.of("Transfer-Encoding", "chunked")));
        stub.addAttachment(new DataHandler("a loose note", "text/plain"));
        out.println("flipped " + Arrays.toString(scanner.flip("n", new OctetStream(new byte[] {0, 13, 10, -1})).getBytes()));
        for (Object attachment : stub.getAttachments()) {
            AttachmentPart part = (AttachmentPart) attachment;
            if (part.getContentType().startsWith("text/plain")) {
                out.println("attached " + part.getDataHandler().getContent());
            }
        }
    }

    /** Deploys what WSDL2Java described, with the classes below in place of its empty ones. */
    static void serve() throws Exception {
        StringBuilder services = new StringBuilder();
        for (String name : List.of("catalog", "scanner")) {
            String deployment = Files.readString(Path.of(name, "deploy.wsdd"));
            services.append(deployment, deployment.indexOf("<service "), deployment.indexOf("</deployment>"));
        }
        SimpleAxisServer server = new SimpleAxisServer();
        server.setMyConfig(new XMLStringProvider(
            "<deployment xmlns='http://xml.apache.org/axis/wsdd/' xmlns:java='http://xml.apache.org/axis/wsdd/providers/java'>"
            + "<globalConfiguration/><transport name='SimpleHTTP'><requestFlow>"
            + "<handler type='java:org.apache.axis.handlers.http.URLMapper'/></requestFlow></transport>"
            + services.toString().replaceAll("value=\"\\w+\\.\\w+Impl\"", "value=\"Peer\\$Desk\"") + "</deployment>"));
        server.setServerSocket(new ServerSocket(0, 0, InetAddress.getByName("127.0.0.1")));
        server.start(true);
        System.out.println("http://127.0.0.1:" + server.getServerSocket().getLocalPort());
    }

    public static class Desk implements Catalog, Scanner {
        public Book[] shelve(String shelf, Book[] books) throws ShelfFull {
            if (books.length > 2) {
                throw new ShelfFull(shelf, 2);
            }
            if (books.length == 2) {
                books[1].setAuthor(books[0].getAuthor()); // two references to one multiRef
            }
            Collections.reverse(Arrays.asList(books));
            return books;
        }

        public OctetStream flip(String name, OctetStream page) {
            MessageContext context = MessageContext.getCurrentContext();
            for (Iterator<?> parts = context.getRequestMessage().getAttachments(); parts.hasNext(); ) {
                AttachmentPart part = (AttachmentPart) parts.next();
                if (part.getContentType().startsWith("text/plain")) {
                    context.getResponseMessage().addAttachmentPart(part);
                }
            }
            byte[] bytes = page.getBytes(), flipped = new byte[bytes.length];
            for (int i = 0; i < bytes.length; i++) {
                flipped[i] = bytes[bytes.length - 1 - i];
            }
            return new OctetStream(flipped);
        }
    }
}
