package soap_test

import (
	"context"
	"errors"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"testing"
	"testing/synctest"
	"time"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/shop"
	"github.com/wsdlc/wsdlc/soap"
)

// script is a transport that plays its steps in turn, and the last for ever. It runs on synctest's clock.
type script struct {
	steps []func(*http.Request) (*http.Response, error)
	times []time.Duration
	start time.Time
}

func (s *script) RoundTrip(request *http.Request) (*http.Response, error) {
	s.times = append(s.times, time.Since(s.start))
	return s.steps[min(len(s.times), len(s.steps))-1](request)
}

type step = func(*http.Request) (*http.Response, error)

func status(code int, headers ...string) step {
	return func(request *http.Request) (*http.Response, error) {
		response := httptest.NewRecorder()
		answering(code, envelope11(receiptXML), headers...)(response, request)
		return response.Result(), nil
	}
}

func failing(err error) step { return func(*http.Request) (*http.Response, error) { return nil, err } }

func hanging(request *http.Request) (*http.Response, error) {
	<-request.Context().Done()
	return nil, request.Context().Err()
}

func play(ctx context.Context, steps []step, options ...soap.CallOption) ([]time.Duration, error) {
	s := &script{steps: steps, start: time.Now()}
	_, err := shop.NewShopClient("http://127.0.0.1", soap.WithHTTPClient(&http.Client{Transport: s})).PlaceOrder(ctx, &shop.Order{}, options...)
	return s.times, err
}

func TestWhatIsSentAgain(t *testing.T) {
	refused := failing(&net.OpError{Op: "dial", Err: errors.New("refused")})
	for name, c := range map[string]struct {
		first            step
		safe, idempotent bool
	}{
		"no connection": {refused, true, true},
		"429":           {status(429), true, true},
		"503":           {status(503), true, true},
		"broken":        {failing(io.ErrUnexpectedEOF), false, true},
		"timeout":       {hanging, false, true},
		"504":           {status(504), false, true},
		"500":           {status(500), false, false},
		"401":           {status(401), false, false},
	} {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				for policy, retried := range map[soap.RetryPolicy]bool{{}: false, {Attempts: 2}: c.safe, {Attempts: 2, Idempotent: true}: c.idempotent} {
					times, err := play(t.Context(), []step{c.first, status(200)}, soap.WithRetry(policy))
					check.Equal(t, []bool{len(times) == 2, err == nil}, []bool{retried, retried})
				}
			})
		})
	}
}

func TestWaits(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		retry := soap.WithRetry(soap.RetryPolicy{Attempts: 5, Delay: time.Second, MaxDelay: 30 * time.Second})
		times, err := play(t.Context(), []step{status(503)}, retry)
		check.Fails(t, err, "503")
		check.Equal(t, len(times), 5)
		for i, most := 1, time.Second; i < len(times); i, most = i+1, 2*most {
			if wait := times[i] - times[i-1]; wait < most/2 || wait > most {
				t.Errorf("wait %d is %s, want at most %s and at least half that", i, wait, most)
			}
		}
		time.Sleep(time.Until(time.Now().Truncate(time.Second).Add(time.Second)))
		date := time.Now().Add(27 * time.Second).UTC().Format(http.TimeFormat)
		times, err = play(t.Context(), []step{status(429, "Retry-After", "7"), status(503, "Retry-After", date), status(200)}, retry)
		check.OK(t, err)
		check.Equal(t, times, []time.Duration{0, 7 * time.Second, 27 * time.Second})

		times, _ = play(t.Context(), []step{status(429, "Retry-After", "99999999999")}, retry)
		check.Equal(t, len(times), 1)

		ctx, cancel := context.WithCancel(t.Context())
		time.AfterFunc(time.Second, cancel)
		_, err = play(ctx, []step{status(429, "Retry-After", "20")}, retry)
		check.Equal(t, errors.Is(err, context.Canceled), true)
	})
}

func TestDefaultTimeout(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		waited := func(ctx context.Context, options ...soap.CallOption) time.Duration {
			begun := time.Now()
			_, err := play(ctx, []step{hanging}, options...)
			check.Equal(t, errors.Is(err, context.DeadlineExceeded), true)
			return time.Since(begun)
		}
		check.Equal(t, waited(t.Context()), soap.DefaultTimeout)
		check.Equal(t, waited(t.Context(), soap.WithTimeout(time.Second)), time.Second)
		patient, cancel := context.WithTimeout(t.Context(), time.Hour)
		defer cancel()
		check.Equal(t, waited(patient), time.Hour)
	})
}
