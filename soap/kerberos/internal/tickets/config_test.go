package tickets

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/jcmturner/gokrb5/v8/config"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
)

// configOf reads one file for each text, after a file that does not exist.
func configOf(t *testing.T, texts ...string) (*config.Config, error) {
	t.Helper()
	paths := []string{filepath.Join(t.TempDir(), "none")}
	for _, text := range texts {
		paths = append(paths, filepath.Join(t.TempDir(), "krb5.conf"))
		check.OK(t, os.WriteFile(paths[len(paths)-1], []byte(text), 0o600))
	}
	p, err := readProfile(strings.Join(paths, string(filepath.ListSeparator)))
	if err != nil {
		return nil, err
	}
	return p.config()
}

func TestConfigurationAsAdministratorsWriteIt(t *testing.T) {
	c, err := configOf(t, `[libdefaults]
OTHER.TEST = {
	default_realm = WRONG
}
default_realm* = "CORP.TEST"
dns_lookup_kdc = Off # we list them
udp_preference_limit = 0
clockskew = 600
[realms]
CORP.TEST =
{
	auth_to_local_names = {
		kdc = wrong
	}
	auth_to_local = RULE:[1:$1](^.{3}$)s/x/y/
	kdc = one.corp.test
}*
[domain_realm]
.Corp.Test = CORP.TEST
`, "[libdefaults]\r\ndefault_realm = LATER\r\n[realms]\r\nCORP.TEST={\r\nkdc=[::1]\r\nkdc = two.corp.test:750\r\n}\r\n[domain_realm]\r\n.corp.test = LATER")
	check.OK(t, err)
	check.Equal(t, c.LibDefaults.DefaultRealm, "CORP.TEST")
	check.Equal(t, c.LibDefaults.DNSLookupKDC, false)
	check.Equal(t, c.LibDefaults.UDPPreferenceLimit, 1)
	check.Equal(t, c.LibDefaults.Clockskew, 10*time.Minute)
	check.Equal(t, c.Realms, []config.Realm{{Realm: "CORP.TEST", KDC: []string{"one.corp.test:88", "[::1]:88", "two.corp.test:750"}}})
	check.Equal(t, c.ResolveRealm("mail.corp.test"), "CORP.TEST")

	_, err = configOf(t)
	check.Fails(t, err, "none", "does not exist")
	_, err = configOf(t, "[realms]\n\n}")
	check.Fails(t, err, "krb5.conf:3: the brace closes nothing")
}

func TestTypesOfKey(t *testing.T) {
	for line, want := range map[string][]int32{
		"":                                    {18, 17, 20, 19, 23},
		"default_tkt_enctypes = DEFAULT -rc4": {18, 17, 20, 19},
		"default_tkt_enctypes = rc4 +aes -aes128-cts":       {23, 18, 20, 19},
		"default_tkt_enctypes = AES128-CTS,aes256-cts":      {17, 18},
		"permitted_enctypes = camellia aes256-cts aes -rc4": {18, 17, 20, 19},
	} {
		check.Equal(t, check.Must(configOf(t, "[libdefaults]\n"+line)).LibDefaults.DefaultTktEnctypeIDs, want)
	}
	_, err := configOf(t, "[libdefaults]\ndefault_tgs_enctypes = camellia")
	check.Fails(t, err, `"camellia"`, "allow aes")
}
