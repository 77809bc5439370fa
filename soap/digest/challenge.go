package digest

import (
	"cmp"
	"crypto/md5"
	"crypto/sha256"
	"crypto/sha512"
	"encoding/hex"
	"fmt"
	"hash"
	"io"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"unicode"

	"github.com/wsdlc/wsdlc/internal/foundation/httpauth"
)

// longestParameter bounds what a server can make a transport keep.
const longestParameter = 2048

// challenge is a Digest challenge that this package can answer.
type challenge struct {
	realm, nonce string
	opaque       *string // echoed even if it is empty
	algorithm    string  // as the server wrote it, which may be not at all
	newHash      func() hash.Hash
	strength     int
	session      bool   // the algorithm ends in -sess
	protection   string // the qop: auth, auth-int, or empty for a server of RFC 2069
	stale        bool
	hashUser     bool
	unicode      bool

	// opening is set once nextnonce has replaced the challenge's own nonce.
	opening *opening
}

// opening is the first exchange after a challenge. The -sess algorithms make their key of it, and
// keep that key when the nonce changes (RFC 7616, section 3.4.2).
type opening struct {
	nonce, clientNonce string
}

// strongestChallenge chooses among the Digest challenges of a response. Of equals, it takes the first.
func strongestChallenge(response *http.Response) (best challenge, found bool) {
	for _, offer := range httpauth.Challenges(response) {
		if c, ok := readChallenge(offer); ok && c.strength > best.strength {
			best, found = c, true
		}
	}
	return best, found
}

func readChallenge(offer httpauth.Challenge) (challenge, bool) {
	p := offer.Parameters
	if offer.Scheme != "digest" || p["nonce"] == "" || max(len(p["nonce"]), len(p["realm"]), len(p["opaque"])) > longestParameter {
		return challenge{}, false
	}
	c := challenge{
		realm:     p["realm"],
		nonce:     p["nonce"],
		algorithm: p["algorithm"],
		stale:     strings.EqualFold(p["stale"], "true"),
		hashUser:  strings.EqualFold(p["userhash"], "true"),
		unicode:   strings.EqualFold(p["charset"], "UTF-8"),
	}
	if opaque, sent := p["opaque"]; sent {
		c.opaque = &opaque
	}
	var name string
	name, c.session = strings.CutSuffix(strings.ToUpper(c.algorithm), "-SESS")
	switch name {
	case "", "MD5":
		c.newHash, c.strength = md5.New, 1
	case "SHA-256":
		c.newHash, c.strength = sha256.New, 2
	case "SHA-512-256":
		c.newHash, c.strength = sha512.New512_256, 3
	default:
		return challenge{}, false
	}
	// Many servers that list auth-int beside auth cannot check it.
	switch offered := strings.Fields(strings.ReplaceAll(strings.ToLower(p["qop"]), ",", " ")); {
	case slices.Contains(offered, "auth"):
		c.protection = "auth"
	case slices.Contains(offered, "auth-int"):
		c.protection = "auth-int"
	case len(offered) > 0:
		return challenge{}, false
	}
	return c, true
}

// authorization returns the header that answers the challenge, as RFC 7616 section 3.4 has it.
func (c challenge) authorization(user, password string, request *http.Request, u use) (string, error) {
	target, count := request.URL.RequestURI(), fmt.Sprintf("%08x", u.count)
	secret := c.hash(user, c.realm, password)
	if c.session {
		first := cmp.Or(c.opening, &opening{c.nonce, u.clientNonce})
		secret, u.clientNonce = c.hash(secret, first.nonce, first.clientNonce), first.clientNonce
	}
	subject := []string{cmp.Or(request.Method, http.MethodGet), target}
	if c.protection == "auth-int" {
		bodyHash, err := c.hashBody(request)
		if err != nil {
			return "", fmt.Errorf("reading the request's body for its digest: %w", err)
		}
		subject = append(subject, bodyHash)
	}

	fields := []string{c.userField(user), quoted("realm", c.realm), quoted("nonce", c.nonce), quoted("uri", target)}
	if c.algorithm != "" {
		fields = append(fields, "algorithm="+c.algorithm)
	}
	if c.protection == "" {
		fields = append(fields, quoted("response", c.hash(secret, c.nonce, c.hash(subject...))))
	} else {
		proof := c.hash(secret, c.nonce, count, u.clientNonce, c.protection, c.hash(subject...))
		fields = append(fields, quoted("response", proof), "qop="+c.protection, "nc="+count)
	}
	if c.protection != "" || c.session {
		fields = append(fields, quoted("cnonce", u.clientNonce))
	}
	if c.opaque != nil {
		fields = append(fields, quoted("opaque", *c.opaque))
	}
	if c.hashUser {
		fields = append(fields, "userhash=true")
	}
	return "Digest " + strings.Join(fields, ", "), nil
}

// after returns the challenge with which to make the request that follows an accepted one.
func (c challenge) after(response *http.Response, u use) challenge {
	next := httpauth.Parameters(response.Header.Values("Authentication-Info"))["nextnonce"]
	if next != "" && next != c.nonce && len(next) <= longestParameter {
		c.opening = cmp.Or(c.opening, &opening{c.nonce, u.clientNonce})
		c.nonce = next
	}
	return c
}

// userField uses username* only where it must, or where the server shows that it knows RFC 7616.
func (c challenge) userField(user string) string {
	beyondASCII := strings.ContainsFunc(user, func(r rune) bool { return r > unicode.MaxASCII })
	switch {
	case c.hashUser:
		return quoted("username", c.hash(user, c.realm))
	case (beyondASCII && c.unicode) || strings.ContainsFunc(user, unicode.IsControl):
		return "username*=UTF-8''" + strings.ReplaceAll(url.QueryEscape(user), "+", "%20")
	}
	return quoted("username", user)
}

func (c challenge) hash(parts ...string) string {
	h := c.newHash()
	h.Write([]byte(strings.Join(parts, ":")))
	return hex.EncodeToString(h.Sum(nil))
}

func (c challenge) hashBody(request *http.Request) (string, error) {
	if request.GetBody == nil {
		return c.hash(), nil
	}
	body, err := request.GetBody()
	if err != nil {
		return "", err
	}
	defer body.Close()
	h := c.newHash()
	_, err = io.Copy(h, body)
	return hex.EncodeToString(h.Sum(nil)), err
}

func quoted(name, value string) string {
	value = strings.ReplaceAll(value, `\`, `\\`)
	return name + `="` + strings.ReplaceAll(value, `"`, `\"`) + `"`
}
