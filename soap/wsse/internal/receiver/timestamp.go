package receiver

import (
	"fmt"
	"time"

	"github.com/wsdlc/wsdlc/internal/foundation/remedy"
	"github.com/wsdlc/wsdlc/soap/internal/dsig"
	"github.com/wsdlc/wsdlc/soap/wsse/internal/header"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// longestLife bounds how long a message has to be remembered, whatever it says of its expiry.
const longestLife = time.Hour

// lifetime is when a message was made, and when it would be refused as expired.
type lifetime struct{ created, until time.Time }

func checkFresh(timestamp *dsig.Element, now time.Time) (lifetime, error) {
	life, err := readLifetime(timestamp)
	switch {
	case err != nil:
		return life, err
	case life.created.Sub(now) > header.Tolerance:
		err = fmt.Errorf("the message was created at %s, but it is only %s", header.FormatTime(life.created), header.FormatTime(now))
	case now.After(life.until):
		err = fmt.Errorf("the message expired at %s, and it is %s", header.FormatTime(life.until), header.FormatTime(now))
	default:
		return life, nil
	}
	return life, remedy.CheckClocks.For(err)
}

func readLifetime(timestamp *dsig.Element) (lifetime, error) {
	created, err := readTime(timestamp, "Created")
	if err != nil || timestamp.All(header.UtilitySpace, "Expires") == nil {
		return lifetime{created, created.Add(header.Tolerance)}, err
	}
	expires, err := readTime(timestamp, "Expires")
	if expires.Sub(created) > longestLife {
		expires = created.Add(longestLife)
	}
	return lifetime{created, expires}, err
}

func readTime(timestamp *dsig.Element, local string) (time.Time, error) {
	element, err := timestamp.Only(header.UtilitySpace, local)
	if err != nil {
		return time.Time{}, err
	}
	moment, err := xsd.ParseDateTime(element.Text())
	if err != nil {
		return time.Time{}, fmt.Errorf("the Timestamp's %s is %.80q, which is not a time", local, element.Text())
	}
	return moment.Time(), nil
}
