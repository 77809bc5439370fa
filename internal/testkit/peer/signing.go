package peer

import (
	"os"
	"os/exec"
	"path/filepath"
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

// PowerShell prepares a PowerShell 7, which has Microsoft's WCF client, to run a script. It is
// looked for on the PATH, and where .ci/install puts it.
func PowerShell(t *testing.T, script string, args ...string) *exec.Cmd {
	t.Helper()
	program := "pwsh"
	if home, err := os.UserHomeDir(); err == nil {
		if installed, err := exec.LookPath(filepath.Join(home, ".cache", "wsdlc", "powershell", "bin", "pwsh")); err == nil {
			program = installed
		}
	}
	cmd := Program(t, program, append([]string{"-NoProfile", "-NonInteractive", "-File", script}, args...)...)
	cmd.Env = append(os.Environ(), "POWERSHELL_TELEMETRY_OPTOUT=1", "POWERSHELL_UPDATECHECK=Off", "DOTNET_CLI_TELEMETRY_OPTOUT=1",
		"DOTNET_EnableDiagnostics=0", "DOTNET_SYSTEM_GLOBALIZATION_INVARIANT=1")
	return cmd
}
