package wsse_test

import (
	"context"
	"crypto/sha1"
	"encoding/base64"
	"strings"
	"testing"
	"time"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/pki"
	"github.com/wsdlc/wsdlc/internal/testkit/shop"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/wsse"
)

func newLogin() (answer func(envelope string) string) {
	handler := shop.NewShopHandler(greeter{}, wsse.RequireUsernameToken(func(_ context.Context, token wsse.Token) bool { return token.Matches("secret") }))
	return func(envelope string) string { return (&receiver{Handler: handler}).post(envelope, "") }
}

func TestADigestCannotBeReplayedByMovingABlank(t *testing.T) {
	sent, encode := validRequest(wsse.WithPasswordDigest("me", "secret")), base64.StdEncoding.EncodeToString
	created := textIn(sent, "wsu:Created")
	sum := sha1.Sum([]byte("nonce " + created + "secret"))
	sent = changed(sent, textIn(sent, "wsse:Password"), encode(sum[:]), textIn(sent, "wsse:Nonce"), encode([]byte("nonce ")))
	moved := changed(sent, encode([]byte("nonce ")), encode([]byte("nonce")), created, " "+created)
	for _, pair := range [][2]string{{sent, moved}, {moved, sent}} {
		answer := newLogin()
		check.Contains(t, answer(pair[0]), ">me<")
		check.Contains(t, answer(pair[1]), ":FailedAuthentication<")
	}
}

func TestNonceBesideATextPassword(t *testing.T) {
	text := wsse.WithPasswordText("me", "secret")
	check.Lacks(t, validRequest(text), "Nonce", "Created")
	for _, sent := range []string{validRequest(text, wsse.WithNonce()), validRequest(wsse.WithNonce(), text)} {
		check.Contains(t, sent, ">secret</wsse:Password><wsse:Nonce ", "</wsse:Nonce><wsu:Created>")
		answer := newLogin()
		check.Contains(t, answer(sent), ">me<")
		check.Contains(t, answer(sent), ":FailedAuthentication<")
	}
}

func TestTheClockSetsEveryTime(t *testing.T) {
	clock := wsse.WithClock(func() time.Time { return time.Date(2012, time.March, 4, 5, 6, 7, 0, time.FixedZone("", 3600)) })
	digest := wsse.WithPasswordDigest("me", "secret")
	for _, options := range []soap.ClientOptions{{clock, digest, wsse.WithTimestamp(time.Minute)}, {digest, wsse.WithSignature(pki.Client()), clock}} {
		check.Equal(t, strings.Count(validRequest(options), "<wsu:Created>2012-03-04T04:06:07.000Z<"), 2)
	}
	old := validRequest(wsse.WithSignature(pki.Client()), clock)
	newReceiver().refuses(t, old, "wsse.WithClock")
	newReceiver(clock).accepts(t, old)
}
