package main

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"net/http"
	"net/url"
	"os"
	"path"
	"path/filepath"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/wsdlc/wsdlc/cmd/wsdlc/internal/config"
	"github.com/wsdlc/wsdlc/internal/command/call"
	"github.com/wsdlc/wsdlc/internal/command/dynamic"
	"github.com/wsdlc/wsdlc/internal/command/login"
	"github.com/wsdlc/wsdlc/internal/command/mockserver"
	"github.com/wsdlc/wsdlc/soap/replay"
)

type mockSettings struct {
	source                  config.Source
	engine                  dynamic.Options
	secrets                 replay.Options
	listen, url             string
	replies, record, replay string
}

func mockCommand() *cobra.Command {
	s := mockSettings{engine: dynamic.Options{Embed: true}}
	cmd := &cobra.Command{
		Use:   "mock CONTRACT...",
		Short: "Serve contracts, with valid example replies, your own or recorded ones",
		Long: `Mock serves every operation of the contracts at one URL until it is interrupted. It prints that URL,
offers the first WSDL there with ?wsdl, validates each request and logs a line for it.

It answers with what wsdlc sample --response prints, unless the folder of --replies has a file
named OPERATION.xml, OPERATION.json, OPERATION.fault.xml or OPERATION.fault.json.

With --record, it passes each call on to the real service, and writes both messages to a folder
without their secrets. With --replay, it answers from such a folder.`,
		Example: `  wsdlc mock orders.wsdl stock.wsdl
  wsdlc mock orders.wsdl --listen 127.0.0.1:0 --replies testdata/replies
  wsdlc mock orders.wsdl --record testdata/traffic --url https://example.com/orders
  wsdlc mock orders.wsdl --replay testdata/traffic`,
		Args: arguments(cobra.MinimumNArgs(1)),
		RunE: func(cmd *cobra.Command, args []string) error {
			s.source.Contracts = args
			return s.run(cmd)
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&s.listen, "listen", "127.0.0.1:8080", listenHelp)
	flags.StringVar(&s.replies, "replies", "", "`folder` of replies and faults, named by operation")
	flags.StringVar(&s.record, "record", "", "`folder` in which to record the calls to the service at --url")
	flags.StringVar(&s.url, "url", "", "`URL` of the real service, for --record")
	flags.StringArrayVar(&s.secrets.Hide, "hide", nil, "`name` of a further element, attribute or HTTP header to leave out of a recording (repeatable)")
	flags.StringArrayVar(&s.secrets.Keep, "keep", nil, "`name` that only looks like a secret's, and is to be recorded (repeatable)")
	flags.StringVar(&s.replay, "replay", "", "`folder` of recordings to answer from")
	addEngineFlags(flags, &s.engine)
	addSourceFlags(flags, &s.source)
	return cmd
}

func (s *mockSettings) checkFlags() error {
	switch {
	case s.record == "" && (s.url != "" || s.secrets.Hide != nil || s.secrets.Keep != nil):
		return errors.New("--url, --hide and --keep need --record")
	case s.record != "" && !call.IsURL(s.url):
		return errors.New("--record needs the service's --url, in the form https://host/path")
	case s.record != "" && s.replay+s.replies != "":
		return errors.New("with --record the service answers, so leave out --replay and --replies")
	}
	return nil
}

func (s *mockSettings) run(cmd *cobra.Command) error {
	if err := s.checkFlags(); err != nil {
		return err
	}
	handler, err := s.mock(cmd)
	switch {
	case err != nil:
	case s.record != "":
		handler, err = s.recording(handler)
	case s.replay != "":
		handler, err = s.replaying(handler)
	}
	if err != nil {
		return err
	}
	err = serving{address: s.listen, grace: 3 * time.Second}.run(cmd, mockserver.Logged(handler, cmd.ErrOrStderr()))
	if errors.Is(err, context.DeadlineExceeded) {
		return nil // a caller that stalls is no failure of a mock
	}
	return err
}

func (s *mockSettings) mock(cmd *cobra.Command) (http.Handler, error) {
	replies, err := openFolder("--replies", s.replies)
	if err != nil {
		return nil, err
	}
	var contracts []mockserver.Contract
	for _, entries := range splitContracts(s.source.Contracts) {
		source := s.source
		source.Contracts = entries
		contract, err := loadEngine(cmd, source, s.engine)
		if err != nil {
			return nil, err
		}
		file := path.Base(filepath.ToSlash(entries[0]))
		contracts = append(contracts, mockserver.Contract{Contract: contract, Name: strings.TrimSuffix(file, "?wsdl")})
	}
	return mockserver.Mock(contracts, replies)
}

func (s *mockSettings) recording(mock http.Handler) (http.Handler, error) {
	service, err := url.Parse(s.url)
	if err != nil {
		return nil, err
	}
	if service.User != nil {
		return nil, errors.New("--url cannot hold a password: the service gets the credentials that each caller sends")
	}
	tls := login.Settings{CA: s.source.CA, ServerCert: s.source.ServerCert, Cert: s.source.Cert, Key: s.source.Key}
	transport, err := tls.Transport(login.Login{Auth: login.None})
	if err != nil {
		return nil, err
	}
	recorder, err := replay.NewRecorder(s.record, transport, s.secrets)
	if err != nil {
		return nil, fmt.Errorf("--record takes a folder: %w", err)
	}
	return mockserver.WithCalls(mockserver.Forward(service, recorder), mock), nil
}

// replaying makes a fault of a request that was not recorded, unless there are reply files to fall back on.
func (s *mockSettings) replaying(mock http.Handler) (http.Handler, error) {
	folder, err := openFolder("--replay", s.replay)
	if err != nil {
		return nil, err
	}
	player, err := replay.NewPlayer(folder)
	if err != nil {
		return nil, err
	}
	if s.replies != "" {
		player.Fallback = mock
	}
	return mockserver.WithCalls(player, mock), nil
}

// openFolder returns nil for no folder.
func openFolder(flag, dir string) (fs.FS, error) {
	if dir == "" {
		return nil, nil
	}
	if _, err := os.ReadDir(dir); err != nil {
		return nil, fmt.Errorf("%s takes a folder: %w", flag, err)
	}
	return os.DirFS(dir), nil
}
