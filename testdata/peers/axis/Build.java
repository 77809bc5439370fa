import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import javax.tools.ToolProvider;
import org.apache.axis.wsdl.toJava.Emitter;

/** Generates Axis's stubs for the library, and compiles them with Peer. Usage: Build.java CONTRACTS Peer.java OUTPUT */
public class Build {
    public static void main(String[] args) throws Exception {
        for (String name : List.of("catalog", "scanner")) {
            Emitter emitter = new Emitter();
            emitter.setServerSide(true);
            emitter.setPackageName(name);
            emitter.setOutputDir(args[2]);
            emitter.run(Path.of(args[0], name + ".wsdl").toString());
        }
        List<String> options = new ArrayList<>(List.of("-nowarn", "-proc:none", "-encoding", "UTF-8", "-d", args[2], args[1]));
        Files.walk(Path.of(args[2])).map(Path::toString).filter(file -> file.endsWith(".java")).forEach(options::add);
        System.exit(ToolProvider.getSystemJavaCompiler().run(null, null, null, options.toArray(String[]::new)));
    }
}
