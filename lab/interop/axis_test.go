package interop_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/peer"
	"github.com/wsdlc/wsdlc/lab/interop/library"
	"github.com/wsdlc/wsdlc/soap"
)

// TestAxis has one JVM play both parts, since starting one is most of the cost.
func TestAxis(t *testing.T) {
	dir := t.TempDir()
	classPath := peer.AxisClassPath(t) + string(os.PathListSeparator) + dir
	java := func(args ...string) *exec.Cmd {
		options := []string{"-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Djava.io.tmpdir=" + dir, "-cp", classPath}
		return peer.Program(t, "java", append(options, args...)...)
	}
	peer.Output(t, java(peers+"axis/Build.java", "library", peers+"axis/Peer.java", dir))
	axis := java("Peer", ourLibrary(t))
	axis.Dir = dir
	services := peer.Serve(t, axis) + "/axis/services/"

	t.Run("calls our servers", func(t *testing.T) {
		check.Equal(t, string(check.Must(os.ReadFile(filepath.Join(dir, "calls.txt")))), `book two Zoë <&> 12.50 2024-03-09T14:05:00Z true PNG [] null
book one Zoë <&> 12.50 2024-03-09T14:05:00Z true PNG [1, 2] null
fault A 2
flipped [-1, 10, 13, 0]
attached a loose note
`)
	})
	t.Run("serves rpc/encoded", func(t *testing.T) { callCatalog(t, services+"catalog") })
	t.Run("serves attachments", func(t *testing.T) {
		page := soap.Attachment{Part: "page", Data: []byte{0, '\r', '\n', 255}}
		note := soap.NewAttachment("text/plain", []byte("a loose note"))
		var received soap.Attachments
		_, err := library.NewScannerClient(services+"scanner").Flip(t.Context(), &library.FlipRequest{Name: new("n")},
			soap.WithAttachments(page, note), soap.ReadAttachments(&received))
		check.OK(t, err)
		for reference, want := range map[string]string{"flipped": "\xff\n\r\x00", note.URI(): "a loose note"} {
			found := received.Find(reference)
			if found == nil {
				t.Fatalf("no %s among %v", reference, received)
			}
			check.Equal(t, string(found.Data), want)
		}
	})
}
