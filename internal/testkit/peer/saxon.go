package peer

import (
	"os"
	"os/exec"
	"testing"
)

// SaxonJar is where Debian puts Saxon-HE.
const SaxonJar = "/usr/share/java/Saxon-HE.jar"

// Saxon prepares a Java that has Saxon-HE on its class path, and UTC as its time zone.
func Saxon(t *testing.T, args ...string) *exec.Cmd {
	t.Helper()
	if _, err := os.Stat(SaxonJar); err != nil {
		missing(t, "Saxon-HE")
	}
	return Program(t, "java", append([]string{"-XX:TieredStopAtLevel=1", "-Duser.timezone=UTC", "-cp", SaxonJar}, args...)...)
}
