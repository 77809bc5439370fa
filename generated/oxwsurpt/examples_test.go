package oxwsurpt_test

import (
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/wsdlc/wsdlc/generated/oxwsurpt"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/peer"
	"github.com/wsdlc/wsdlc/internal/testkit/property"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

type (
	request  = oxwsurpt.GetUserRetentionPolicyTagsType
	response = oxwsurpt.GetUserRetentionPolicyTagsResponseMessageType
	tag      = oxwsurpt.RetentionPolicyTagType
)

const (
	folder   = "../../testdata/oxwsurpt/"
	messages = "http://schemas.microsoft.com/exchange/services/2006/messages"
	types    = "http://schemas.microsoft.com/exchange/services/2006/types"
)

var operation = oxwsurpt.Bindings()[0].Operation("GetUserRetentionPolicyTags")

func example(name string) []byte {
	return check.Must(os.ReadFile(folder + "examples/" + name + ".xml"))
}

func success(tags ...tag) *response {
	r := &response{RetentionPolicyTags: oxwsurpt.ArrayOfRetentionPolicyTagsType{RetentionPolicyTag: tags}}
	r.ResponseClass, r.ResponseCode = oxwsurpt.ResponseClassTypeSuccess, new(oxwsurpt.ResponseCodeTypeNoError)
	return r
}

func row(name string, id oxwsurpt.GUIDType, days int32, kind oxwsurpt.ElcFolderType, action oxwsurpt.RetentionActionType, description *string, visible, optedInto, archive bool) tag {
	return tag{
		DisplayName: name, RetentionID: id, RetentionPeriod: days, Type: kind, RetentionAction: action,
		Description: description, IsVisible: visible, OptedInto: optedInto, IsArchive: archive,
	}
}

var docsServer = &oxwsurpt.ServerVersionInfo{
	MajorVersion: new(int32(15)), MinorVersion: new(int32(0)), MajorBuildNumber: new(int32(179)), MinorBuildNumber: new(int32(0)), Version: new("Exchange2013"),
}

var docsResponse = success(
	row("1 Year Delete", "e66252f9-794f-4b36-b55e-d6d95fdf87a3", 365, "Personal", "DeleteAndAllowRecovery", new(""), true, false, false),
	row("Personal 1 year move to archive", "b2a29464-649c-4174-932b-6aaac9811c89", 365, "Personal", "MoveToArchive", new(""), true, false, true),
	row("Sent Items", "b0d32f1b-fbd0-4c1d-ba3e-ddd1086ea1d3", 365, "SentItems", "DeleteAndAllowRecovery", new(""), false, false, false),
	row("Default 1 year delete", "29fc9b9d-98b0-4c01-acf8-3996e2afce98", 365, "All", "DeleteAndAllowRecovery", new(""), false, false, false),
	row("Two Year Retention", "a1a38957-2557-404e-9f32-53d77c948f62", 730, "Personal", "DeleteAndAllowRecovery", new("Use this tag for all items to be retained for two years."), true, true, false),
	row("Default two year move to archive", "75bc8dbe-a0e8-4e09-9fa3-fd4c21f49318", 730, "All", "MoveToArchive", new(""), false, false, true),
)

var specServer = &oxwsurpt.ServerVersionInfo{
	MajorVersion: new(int32(15)), MinorVersion: new(int32(0)), MajorBuildNumber: new(int32(430)), MinorBuildNumber: new(int32(0)), Version: new("Exchange2013"),
}

var specResponse = success(
	row("Recoverable Items 14 days move to archive", "80feb2e9-8e6f-4f67-06ae585982", 14, "Personal", "MoveToArchive", nil, false, false, true),
	row("Never Delete", "414c6a14-3ed5-432e-620a8278f0", 0, "Personal", "None", nil, true, false, false),
	row("5 Year Delete", "1d128b50-14f2-4417-cb7d015fd7", 1825, "Personal", "DeleteAndAllowRecovery", nil, true, false, false),
	row("1 Year Delete", "9a3c36dd-c0eb-424a-8bd17f855", 365, "Personal", "DeleteAndAllowRecovery", nil, true, false, false),
	row("6 Month Delete", "d94993b5-e987-4275-2057cfb2b8", 180, "Personal", "DeleteAndAllowRecovery", nil, true, false, false),
	row("1 Month Delete", "fc92a703-51e3-411f-966668ee49c", 30, "Personal", "DeleteAndAllowRecovery", nil, true, false, false),
	row("1 Week Delete", "2d26745c-8566-4dc3-88f56443b7b", 7, "Personal", "DeleteAndAllowRecovery", nil, true, false, false),
	row("Personal never move to archive", "c6c9ad12-9e46-053-e1ea189ab0cc", 0, "Personal", "None", nil, true, false, true),
	row("Personal 5 year move to archive", "790300f2-2ffd-4380-2daadc05c8", 1825, "Personal", "MoveToArchive", nil, true, false, true),
	row("Personal 1 year move to archive", "66904d6f-bf73-4460-fad894a0f", 365, "Personal", "MoveToArchive", nil, true, false, true),
	row("Default 2 year move to archive", "9acbb441-faf8-b3867bdf399c", 730, "All", "MoveToArchive", nil, false, false, true),
)

func TestDocumentedResponse(t *testing.T) {
	data := example("docs.response")
	for range 2 {
		m, err := operation.DecodeResponse(data, xsd.Strict)
		check.OK(t, err)
		check.OK(t, m.Validate())
		check.Equal(t, m.Body.Value().(*response), docsResponse)
		check.Equal(t, check.Must(soap.FindHeader(m, oxwsurpt.ServerVersionInfoElement)), docsServer)
		data = check.Must(m.Encode())
	}
	check.Contains(t, string(data), `xmlns:m="`+messages+`"`, `xmlns:t="`+types+`"`, "<m:RetentionPolicyTags><t:RetentionPolicyTag><t:DisplayName>", "<t:Description/>")
}

func TestRequests(t *testing.T) {
	for name, headers := range map[string]int{"docs.request": 1, "spec.request": 2} {
		data := example(name)
		for range 2 {
			m, err := operation.DecodeRequest(data, xsd.Strict)
			check.OK(t, err)
			check.OK(t, m.Validate())
			check.Equal(t, m.Body.Value().(*request), &request{})
			check.Equal(t, check.Must(soap.FindHeader(m, oxwsurpt.RequestServerVersionElement)).Version, oxwsurpt.ExchangeVersionTypeExchange2013)
			if check.Equal(t, len(m.Headers), headers); headers == 2 {
				zone, _ := check.Must(m.Headers[1].Element.Any()).Child("TimeZoneDefinition").Attr(xsd.QName{Local: "Id"})
				check.Equal(t, zone, "Pacific Standard Time")
			}
			data = check.Must(m.Encode())
		}
	}
}

func TestWrongNamespaces(t *testing.T) {
	secure := func(space string) string { return strings.Replace(space, "http:", "https:", 1) }
	for name, c := range map[string]struct {
		want         *response
		server       *oxwsurpt.ServerVersionInfo
		found, right string
	}{
		"spec.response":       {specResponse, specServer, types, messages},
		"docs-https.response": {docsResponse, docsServer, secure(messages), messages},
	} {
		m, err := operation.DecodeResponse(example(name), xsd.Lenient)
		check.OK(t, err)
		check.Equal(t, m.Body.Value().(*response), c.want)
		check.Equal(t, check.Must(soap.FindHeader(m, oxwsurpt.ServerVersionInfoElement)), c.server)
		check.Contains(t, fmt.Sprint(m.Deviations), fmt.Sprintf("%q, want %q", c.found, c.right))
		_, err = operation.DecodeResponse(example(name), xsd.Strict)
		check.Fails(t, err, fmt.Sprintf("%q, want %q", c.found, c.right))
	}

	m, err := operation.DecodeRequest(example("docs-https.request"), xsd.Lenient)
	check.OK(t, err)
	check.Equal(t, check.Must(soap.FindHeader(m, oxwsurpt.RequestServerVersionElement)).Version, oxwsurpt.ExchangeVersionTypeExchange2013)
	check.Contains(t, fmt.Sprint(m.Deviations), secure(types), secure(messages))
	_, err = operation.DecodeRequest(example("docs-https.request"), xsd.Strict)
	check.Fails(t, err, `"https://`, `want "http://`)
}

func TestValidateNamesEachShortGUID(t *testing.T) {
	var got, want []string
	for i, tag := range specResponse.RetentionPolicyTags.RetentionPolicyTag {
		if len(tag.RetentionID) < 36 {
			want = append(want, fmt.Sprintf("/RetentionPolicyTags/RetentionPolicyTag[%d]/RetentionId %s", i+1, tag.RetentionID))
		}
	}
	for _, v := range check.As[*xsd.ValidationError](t, check.Must(operation.DecodeResponse(example("spec.response"), xsd.Lenient)).Validate()).Violations {
		got = append(got, v.Path+" "+v.Value)
	}
	check.Equal(t, got, want)
}

func TestXMLLintAcceptsWhatWeWrite(t *testing.T) {
	dir, schema := t.TempDir(), "file://"+filepath.ToSlash(check.Must(filepath.Abs(folder+"MS-OXWSURPT-messages.xsd")))
	write := func(name string, content []byte) string {
		check.OK(t, os.WriteFile(filepath.Join(dir, name), content, 0o666))
		return filepath.Join(dir, name)
	}
	envelope := write("envelope.xsd", []byte(`<schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="http://schemas.xmlsoap.org/soap/envelope/" elementFormDefault="qualified">
<import namespace="`+messages+`" schemaLocation="`+schema+`"/><element name="Envelope"><complexType><sequence>
<element name="Header"><complexType><sequence><any/><any processContents="lax" minOccurs="0"/></sequence></complexType></element>
<element name="Body"><complexType><sequence><any/></sequence></complexType></element></sequence></complexType></element></schema>`))
	peer.Output(t, peer.Program(t, "xmllint", "--nonet", "--noout", "--schema", envelope,
		write("1.xml", check.Must(check.Must(operation.DecodeResponse(example("docs.response"), xsd.Strict)).Encode())),
		write("2.xml", check.Must(check.Must(operation.DecodeRequest(example("docs.request"), xsd.Strict)).Encode())),
		write("3.xml", check.Must(check.Must(operation.DecodeRequest(example("spec.request"), xsd.Strict)).Encode()))))
}

func TestAnyValidValueSurvives(t *testing.T) {
	text := rapid.StringMatching(`[\t\n\r -\x{D7FF}\x{E000}-\x{FFFD}\x{10000}-\x{10FFFF}]*|[ <>&"'\]\r\n]*`)
	tags := rapid.Custom(func(t *rapid.T) tag {
		return row(text.Draw(t, "name"), oxwsurpt.GUIDType(rapid.StringMatching(`[0-9a-fA-F]{8}(-[0-9a-f]{4}){3}-[0-9A-F]{12}`).Draw(t, "id")),
			rapid.Int32().Draw(t, "days"), rapid.SampledFrom(oxwsurpt.ElcFolderTypeValues()).Draw(t, "type"),
			rapid.SampledFrom(oxwsurpt.RetentionActionTypeValues()).Draw(t, "action"), rapid.Ptr(text, true).Draw(t, "description"),
			rapid.Bool().Draw(t, "visible"), rapid.Bool().Draw(t, "optedInto"), rapid.Bool().Draw(t, "archive"))
	})
	property.Check(t, func(t *rapid.T) {
		want := success(append([]tag(nil), rapid.SliceOf(tags).Draw(t, "tags")...)...)
		want.ResponseClass = rapid.SampledFrom(oxwsurpt.ResponseClassTypeValues()).Draw(t, "class")
		want.ResponseCode = rapid.Ptr(rapid.SampledFrom(oxwsurpt.ResponseCodeTypeValues()), true).Draw(t, "code")
		want.MessageText, want.DescriptiveLinkKey = rapid.Ptr(text, true).Draw(t, "text"), rapid.Ptr(rapid.Int32(), true).Draw(t, "key")
		sent := &soap.Message{Body: xsd.Wrap(oxwsurpt.GetUserRetentionPolicyTagsResponseElement, want)}
		got, err := operation.DecodeResponse(check.Must(sent.Encode()), xsd.Strict)
		if err != nil || want.Validate() != nil || !reflect.DeepEqual(got.Body.Value(), want) {
			t.Fatalf("%s gave %v", check.Must(sent.Encode()), err)
		}
	})
}

func TestTypesThatNoMessageUses(t *testing.T) {
	check.Equal(t, oxwsurpt.RetentionTypeValues(), []oxwsurpt.RetentionType{oxwsurpt.RetentionTypeDelete, oxwsurpt.RetentionTypeArchive})
	check.Equal(t, check.Must(oxwsurpt.ParseRetentionType("Archive")), oxwsurpt.RetentionTypeArchive)
	check.Fails(t, oxwsurpt.RetentionType("Shred").Validate(), "is not one of")
	check.OK(t, (&oxwsurpt.RetentionTagType{Value: "e66252f9-794f-4b36-b55e-d6d95fdf87a3", IsExplicit: true}).Validate())
	check.Fails(t, new(oxwsurpt.RetentionTagType).Validate(), "does not match the pattern")
}
