package redact_test

import (
	"strings"
	"testing"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/soap/internal/redact"
)

func TestURL(t *testing.T) {
	for address, want := range map[string]string{
		"https://host/a?b=c":                      "https://host/a?b=c",
		"https://me:p#w%@host/a@b":                "https://host/a@b",
		"https://host?api_key=1&x=2&Sig=3&y":      "https://host?api_key=hidden&x=2&Sig=hidden&y",
		"/a?auth-key=1&user_key=2&jwt=3&author=4": "/a?auth-key=hidden&user_key=hidden&jwt=hidden&author=4",
		"/a?api%5Fkey=1&%zz=2":                    "/a?api%5Fkey=hidden&%zz=hidden",
		"/a?to=http://other/b&access_token=1":     "/a?to=http://other/b&access_token=hidden",
	} {
		check.Equal(t, redact.URL(address), want)
	}
}

func TestXML(t *testing.T) {
	for document, want := range map[string]string{
		`<a pin="1"><b>2</b><Token><c>3</c></Token><pwd/></a>`: `<a pin="[hidden]"><b>2</b><Token>[hidden]</Token><pwd/></a>`,
		`<a><To>http://h/?x=1&amp;key=2</To></a>`:              `<a><To>http://h/?x=1&amp;key=hidden</To></a>`,
		`<a href="http://me:pw@h/"/>`:                          `<a href="http://h/"/>`,
		`<a><b>1 & <pwd>2</pwd></b></a>`:                       `<a><b>[24 more bytes]`,
		`not XML`:                                              `[7 more bytes]`,
	} {
		check.Equal(t, redact.XML([]byte(document)), want)
	}
	long := redact.XML([]byte("<a>" + strings.Repeat("x", 1<<20) + "</a>"))
	check.Equal(t, long[64<<10-1:], "x[983047 more bytes]")
}
