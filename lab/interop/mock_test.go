package interop_test

import (
	"fmt"
	"io"
	"net/http/httptest"
	"testing"
	"testing/fstest"

	"github.com/wsdlc/wsdlc/internal/command/dynamic"
	"github.com/wsdlc/wsdlc/internal/command/mockserver"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/peer"
	"github.com/wsdlc/wsdlc/wsdl"
)

// shopMock serves what wsdlc mock does.
func shopMock(t *testing.T) string {
	t.Helper()
	model := check.Must(wsdl.Load(t.Context(), []string{"../../internal/testkit/shop/shop.wsdl"}, wsdl.Options{}))
	replies := fstest.MapFS{"Ship.json": {Data: []byte(`"shipped"`)}}
	server := httptest.NewServer(check.Must(mockserver.New(check.Must(dynamic.New(model, dynamic.Options{Embed: true})), replies, io.Discard)))
	t.Cleanup(server.Close)
	return server.URL + "/"
}

func wantFromMock() string {
	const lines = `%[1]s sample open 2025-01-02 text
%[1]s file shipped
%[1]s rpc 1
%[1]s refused True
`
	return fmt.Sprintf(lines, "11") + fmt.Sprintf(lines, "12")
}

func TestZeepCallsTheMock(t *testing.T) {
	check.Equal(t, peer.Output(t, peer.Zeep(t, peers+"zeep_mock.py", shopMock(t))), wantFromMock())
}

func TestPHPCallsTheMock(t *testing.T) {
	check.Equal(t, peer.Output(t, peer.Program(t, "php", peers+"php_mock.php", shopMock(t))), wantFromMock())
}
