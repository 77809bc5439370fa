package peer

import (
	"os"
	"os/exec"
	"strings"
	"testing"
)

// SigningZeep prepares a Python that can import zeep and xmlsec.
func SigningZeep(t *testing.T, args ...string) *exec.Cmd {
	t.Helper()
	for _, python := range []string{"/usr/bin/python3", "python3"} {
		if exec.CommandContext(t.Context(), python, "-c", "import xmlsec, zeep").Run() == nil {
			return exec.CommandContext(t.Context(), python, args...)
		}
	}
	missing(t, "zeep with python3-xmlsec")
	return nil
}

// WSS4J prepares a Java that compiles and runs one source file, with WSS4J on its class path.
func WSS4J(t *testing.T, source string, args ...string) *exec.Cmd {
	t.Helper()
	var jars []string
	for _, name := range []string{"wss4j", "xmlsec", "commons-logging", "commons-codec", "slf4j-api", "slf4j-nop"} {
		jar := "/usr/share/java/" + name + ".jar"
		if _, err := os.Stat(jar); err != nil {
			missing(t, jar)
		}
		jars = append(jars, jar)
	}
	flags := []string{"-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-cp", strings.Join(jars, ":"), source}
	return Program(t, "java", append(flags, args...)...)
}
