package main

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"net/url"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/wsdlc/wsdlc/gateway"
	"github.com/wsdlc/wsdlc/internal/command/call"
	"github.com/wsdlc/wsdlc/internal/command/censor"
	"github.com/wsdlc/wsdlc/internal/command/download"
	"github.com/wsdlc/wsdlc/internal/command/jsonapi"
	"github.com/wsdlc/wsdlc/internal/command/login"
	"github.com/wsdlc/wsdlc/internal/foundation/httpauth"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/wsdl"
)

// serviceURLs are the values of --url.
type serviceURLs struct {
	// byContract has one for each contract, which may be empty.
	byContract []string
	byPortType map[string]string
}

func parseServiceURLs(values []string, contracts int) (urls serviceURLs, err error) {
	urls.byPortType = map[string]string{}
	for _, value := range values {
		switch portType, address, _ := strings.Cut(value, "="); {
		case call.IsURL(value):
			urls.byContract = append(urls.byContract, value)
		case call.IsURL(address):
			urls.byPortType[portType] = address
		default:
			return urls, errors.New("--url must have the form https://host/path, or PORTTYPE=https://host/path")
		}
	}
	switch given := len(urls.byContract); {
	case len(values) == 0:
		return urls, errors.New("--url must name the service; the gateway does not take its address from the contract")
	case given == 0:
		urls.byContract = make([]string, contracts)
	case given == 1:
		urls.byContract = slices.Repeat(urls.byContract, contracts)
	case given != contracts:
		return urls, fmt.Errorf("--url is given %d times for %d contracts; give it once, or once for each", given, contracts)
	}
	return urls, nil
}

// services returns one for each port type, since each binding can ask for its own security.
func (s *gatewaySettings) services(cmd *cobra.Command) (services []gateway.Service, err error) {
	contracts := splitContracts(s.source.Contracts)
	urls, err := parseServiceURLs(s.urls, len(contracts))
	if err != nil {
		return nil, err
	}
	api, err := s.layOut(cmd, contracts, urls)
	if err != nil {
		return nil, err
	}
	headers, err := s.headerBlocks(api)
	if err != nil {
		return nil, err
	}
	for i, contract := range api.Contracts {
		before, chosen := len(services), false
		for _, portType := range api.Services {
			if portType.Contract != contract {
				continue
			}
			chosen = true
			address := cmp.Or(urls.byPortType[portType.Name], urls.byContract[i])
			if address == "" {
				tell(cmd, "warning: the port type "+portType.Name+" has no --url, and is not served")
				continue
			}
			service, err := s.service(cmd, portType, address)
			if err != nil {
				return nil, err
			}
			service.Options = append(service.Options, soap.WithHeaderBlocks(headers[portType]...))
			services = append(services, service)
		}
		if !chosen { // it serves nothing, but the paths of later contracts depend on it
			services = append(services, gateway.Service{Contract: contract.Model})
		} else if len(services) == before {
			return nil, fmt.Errorf("no --url is for the operations of %s", contracts[i][0])
		}
	}
	return services, nil
}

func (s *gatewaySettings) layOut(cmd *cobra.Command, contracts [][]string, urls serviceURLs) (*jsonapi.API, error) {
	var models []*wsdl.Contract
	for i, entries := range contracts {
		source := s.source
		if source.Contracts = entries; !call.SameServer(urls.byContract[i], entries[0]) {
			source.Settings = download.Settings{CA: source.CA, Auth: login.None} // the credentials are the service's alone
		} else if s.security.SendsToken() {
			source.Auth = cmp.Or(source.Auth, login.None)
		}
		model, err := load(cmd, source, s.layout.Operations...)
		if err != nil {
			return nil, err
		}
		if len(model.Bindings) == 0 {
			return nil, fmt.Errorf("%s has no SOAP operations to serve", entries[0])
		}
		models = append(models, model)
	}
	api, err := jsonapi.New(models, s.layout)
	for _, name := range slices.Sorted(maps.Keys(urls.byPortType)) {
		if err == nil {
			err = api.CheckService(name, models...)
		}
	}
	return api, err
}

func (s *gatewaySettings) service(cmd *cobra.Command, portType *jsonapi.Service, address string) (gateway.Service, error) {
	secured, err := s.security.For(portType.Binding, s.source.User, false)
	if err != nil {
		return gateway.Service{}, err
	}
	s.secured = append(s.secured, secured)
	for _, warning := range secured.Warnings {
		tell(cmd, "warning: "+portType.Name+": "+warning)
	}
	settings := s.source.Settings
	if secured.TakesPassword {
		settings.Auth = cmp.Or(settings.Auth, login.None)
	}
	client, clean, err := settings.Client([]string{address})
	if err != nil {
		return gateway.Service{}, err
	}
	client.Timeout = 0
	if scheme, _ := settings.Login().Scheme(); scheme != login.Kerberos { // which asks its KDC with no context
		client.Transport = httpauth.Prompt{RoundTripper: client.Transport}
	}
	options := append(secured.Options, soap.WithHTTPClient(client), soap.WithTimeout(s.timeout))
	if s.mtom {
		options = append(options, soap.WithMTOM(0))
	}
	return gateway.Service{Contract: portType.Contract.Model, PortType: portType.Name, URL: clean[0], Options: options}, nil
}

// headerBlocks gives each --soap-header to the port types whose contracts can read it.
func (s *gatewaySettings) headerBlocks(api *jsonapi.API) (map[*jsonapi.Service][]soap.Header, error) {
	blocks := map[*jsonapi.Service][]soap.Header{}
	for _, argument := range s.soapHeaders {
		var refusal error
		used := false
		for _, portType := range api.Services {
			header, err := call.HeaderBlock(portType.Contract.Contract, portType.Binding, argument)
			if refusal = cmp.Or(refusal, err); err == nil {
				blocks[portType], used = append(blocks[portType], header), true
			}
		}
		if !used {
			return nil, refusal
		}
	}
	return blocks, nil
}

// secrets returns what the HTTP client sends out of the gateway's sight.
func (s *gatewaySettings) secrets() []string {
	secrets := append(censor.Login(s.source.Login().UserName(), os.Getenv("WSDLC_PASSWORD")), strings.TrimSpace(os.Getenv("WSDLC_TOKEN")))
	for _, value := range s.urls {
		if !call.IsURL(value) {
			_, value, _ = strings.Cut(value, "=")
		}
		if address, err := url.Parse(value); err == nil {
			secrets = append(secrets, censor.URL(address)...)
		}
	}
	for _, header := range s.source.Headers {
		name, value, _ := strings.Cut(header, ":")
		secrets = append(secrets, censor.HTTPHeader(strings.TrimSpace(name), value)...)
	}
	return secrets
}
