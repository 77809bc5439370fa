package wsse

import (
	"fmt"
	"time"

	"github.com/wsdlc/wsdlc/soap/internal/dsig"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// longestLife bounds how long a message has to be remembered, whatever it says of its expiry.
const longestLife = time.Hour

func checkFresh(timestamp *dsig.Element, now time.Time) (lifetime, error) {
	const advice = "if a clock is wrong, see wsse.WithClock"
	life, err := readLifetime(timestamp)
	switch {
	case err != nil:
	case life.created.Sub(now) > tolerance:
		err = fmt.Errorf("the message was created at %s, but it is only %s; %s", formatTime(life.created), formatTime(now), advice)
	case now.After(life.until):
		err = fmt.Errorf("the message expired at %s, and it is %s; %s", formatTime(life.until), formatTime(now), advice)
	}
	return life, err
}

func readLifetime(timestamp *dsig.Element) (lifetime, error) {
	created, err := readTime(timestamp, "Created")
	if err != nil || timestamp.All(utilitySpace, "Expires") == nil {
		return lifetime{created, created.Add(tolerance)}, err
	}
	expires, err := readTime(timestamp, "Expires")
	if expires.Sub(created) > longestLife {
		expires = created.Add(longestLife)
	}
	return lifetime{created, expires}, err
}

func readTime(timestamp *dsig.Element, local string) (time.Time, error) {
	element, err := timestamp.Only(utilitySpace, local)
	if err != nil {
		return time.Time{}, err
	}
	moment, err := xsd.ParseDateTime(element.Text())
	if err != nil {
		return time.Time{}, fmt.Errorf("the Timestamp's %s is %.80q, which is not a time", local, element.Text())
	}
	return moment.Time(), nil
}
