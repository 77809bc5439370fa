package tickets

import (
	"cmp"
	"fmt"
	"net"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/jcmturner/gokrb5/v8/config"
	"github.com/jcmturner/gokrb5/v8/iana/etypeID"
)

var (
	aesTypes = []int32{
		etypeID.AES256_CTS_HMAC_SHA1_96, etypeID.AES128_CTS_HMAC_SHA1_96, etypeID.AES256_CTS_HMAC_SHA384_192, etypeID.AES128_CTS_HMAC_SHA256_128,
	}
	// keyFamilies are the names that stand for several types of key.
	keyFamilies = map[string][]int32{
		"default": append(slices.Clone(aesTypes), etypeID.RC4_HMAC), "aes": aesTypes, "rc4": {etypeID.RC4_HMAC}, "des3": {etypeID.DES3_CBC_SHA1_KD},
	}
)

// config returns the part of the profile that a client needs, in the form that gokrb5 takes.
func (p *profile) config() (c *config.Config, err error) {
	c = config.New()
	defaults := &c.LibDefaults
	defaults.DefaultRealm = p.value("libdefaults", "default_realm")
	defaults.DNSLookupKDC = slices.Contains([]string{"", "y", "yes", "t", "true", "on", "1"}, strings.ToLower(p.value("libdefaults", "dns_lookup_kdc")))
	if limit, err := strconv.Atoi(p.value("libdefaults", "udp_preference_limit")); err == nil {
		defaults.UDPPreferenceLimit = max(limit, 1) // to gokrb5, 1 means only TCP
	}
	if skew, ok := parseDuration(p.value("libdefaults", "clockskew")); ok {
		defaults.Clockskew = skew
	}
	if defaults.DefaultTktEnctypeIDs, err = p.keyTypes("default_tkt_enctypes"); err != nil {
		return nil, err
	}
	if defaults.DefaultTGSEnctypeIDs, err = p.keyTypes("default_tgs_enctypes"); err != nil {
		return nil, err
	}
	for _, r := range p.relations {
		switch {
		case r.path[0] == "realms" && len(r.path) == 3:
			addToRealm(c, r.path[1], r.path[2], r.value)
		case r.path[0] == "domain_realm" && len(r.path) == 2:
			domain := strings.ToLower(r.path[1])
			c.DomainRealm[domain] = cmp.Or(c.DomainRealm[domain], r.value)
		}
	}
	return c, nil
}

// parseDuration reads a number of seconds, or a form such as 5m.
func parseDuration(text string) (time.Duration, bool) {
	if _, err := strconv.Atoi(text); err == nil {
		text += "s"
	}
	duration, err := time.ParseDuration(text)
	return duration, err == nil
}

// keyTypes reads a list such as "DEFAULT -rc4". It passes over the types that gokrb5 lacks.
func (p *profile) keyTypes(key string) (types []int32, err error) {
	list := cmp.Or(p.value("libdefaults", key), p.value("libdefaults", "permitted_enctypes"), "default")
	for word := range strings.FieldsSeq(strings.ReplaceAll(strings.ToLower(list), ",", " ")) {
		name := strings.TrimLeft(word, "+-")
		named := keyFamilies[name]
		if id := etypeID.EtypeSupported(name); id != 0 {
			named = []int32{id}
		}
		for _, id := range named {
			if at := slices.Index(types, id); word[0] == '-' && at >= 0 {
				types = slices.Delete(types, at, at+1)
			} else if word[0] != '-' && at < 0 {
				types = append(types, id)
			}
		}
	}
	if len(types) == 0 {
		return nil, fmt.Errorf("the configuration allows only the types of key %q, and none of them is supported; allow aes", list)
	}
	return types, nil
}

// addToRealm notes that a realm exists, and the address of a KDC. Several files may each add to one realm.
func addToRealm(c *config.Config, name, key, value string) {
	at := slices.IndexFunc(c.Realms, func(r config.Realm) bool { return r.Realm == name })
	if at < 0 {
		at, c.Realms = len(c.Realms), append(c.Realms, config.Realm{Realm: name})
	}
	if key != "kdc" {
		return
	}
	if _, _, err := net.SplitHostPort(value); err != nil {
		value = net.JoinHostPort(strings.Trim(value, "[]"), "88")
	}
	c.Realms[at].KDC = append(c.Realms[at].KDC, value)
}

// ownCopy returns a configuration for one client, since gokrb5 shuffles each list of KDCs in place.
func ownCopy(shared *config.Config) *config.Config {
	own := *shared
	own.Realms = slices.Clone(shared.Realms)
	for i := range own.Realms {
		own.Realms[i].KDC = slices.Clone(own.Realms[i].KDC)
	}
	return &own
}
