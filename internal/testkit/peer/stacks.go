package peer

import (
	"bufio"
	"io"
	"os"
	"os/exec"
	"regexp"
	"strings"
	"testing"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
)

// PHP prepares a PHP that has the soap extension.
func PHP(t *testing.T, args ...string) *exec.Cmd {
	t.Helper()
	if Program(t, "php", "--ri", "soap").Run() != nil {
		missing(t, "PHP's soap extension")
	}
	return Program(t, "php", append([]string{"-d", "soap.wsdl_cache_enabled=0"}, args...)...)
}

// AxisClassPath gives the jars of Axis 1.4, with those that its attachments need, where Debian puts them.
func AxisClassPath(t *testing.T) string {
	t.Helper()
	var jars []string
	for _, name := range []string{"axis", "axis-jaxrpc", "axis-saaj", "wsdl4j", "commons-discovery", "commons-logging", "javax.mail", "javax.activation"} {
		jar := "/usr/share/java/" + name + ".jar"
		if _, err := os.Stat(jar); err != nil {
			missing(t, jar)
		}
		jars = append(jars, jar)
	}
	return strings.Join(jars, string(os.PathListSeparator))
}

var loopbackURL = regexp.MustCompile(`http://127\.0\.0\.1:\d+`)

// Serve starts a server that runs until the test ends, and gives the first loopback URL that it prints.
func Serve(t *testing.T, cmd *exec.Cmd) string {
	t.Helper()
	check.Must(cmd.StdinPipe()) // a server may end when this does, should the test be killed
	out := check.Must(cmd.StdoutPipe())
	cmd.Stderr = cmd.Stdout
	check.OK(t, cmd.Start())
	t.Cleanup(func() { _ = cmd.Wait() }) // the end of the test has killed it
	var printed strings.Builder
	for lines := bufio.NewScanner(out); lines.Scan(); {
		if url := loopbackURL.FindString(lines.Text()); url != "" {
			go func() { _, _ = io.Copy(io.Discard, out) }() // a full pipe would stop the server
			return url
		}
		printed.WriteString(lines.Text() + "\n")
	}
	t.Fatalf("%s ended without a URL:\n%s", cmd, &printed)
	return ""
}
