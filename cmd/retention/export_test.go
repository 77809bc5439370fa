package main

import (
	"slices"
	"strings"
	"testing"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
)

func TestPolicyFileServesWhatItWasMadeFrom(t *testing.T) {
	for name, url := range map[string]string{"shipped": serving(t, shipped), "docs": replaying(t, 200, example("docs"), nil)} {
		t.Run(name, func(t *testing.T) {
			made := file(t, output(t, "tags", "--url", url, "--format", "policy"))
			check.Equal(t, output(t, "check", made), "")
			rows := func(url string) []string {
				return slices.Sorted(strings.Lines(output(t, "tags", "--url", url, "--format", "csv")))
			}
			check.Equal(t, rows(serving(t, made)), rows(url))
		})
	}
}

func TestPolicyFileOfTheSpecification(t *testing.T) {
	url := replaying(t, 200, example("spec"), nil)
	text, warnings, err := run(t, "tags", "--url", url, "--format", "policy", "--email", "me@corp.test", "--auth", "none")
	check.OK(t, err)
	check.Contains(t, warnings, `the id "80feb2e9-8e6f-4f67-06ae585982" of the tag "Recoverable Items 14 days move to archive" is left out`)
	made := file(t, text)
	check.Equal(t, output(t, "check", made), "")
	check.Equal(t, output(t, "tags", "--url", serving(t, made)), output(t, "tags", "--url", url))
	check.Contains(t, output(t, "explain", made, "--mailbox", "me@corp.test", "--folder", "Inbox", "--delivered", "2026-01-15"), "Archived: 2028-01-15")
}

func TestPolicyFileFindsTheTagForVoiceMail(t *testing.T) {
	const invoices = "{name: Invoices, type: All, action: PermanentlyDelete, days: 3650}"
	for _, c := range []struct{ tags, names, want string }{
		{invoices + ", {name: VM, type: All, action: PermanentlyDelete, days: 30, voice-mail: y}", "Invoices, VM", `"VM" is taken to be for voice mail`},
		{"{name: Voicemail, type: All, action: PermanentlyDelete, days: 30, voice-mail: y}", "Voicemail", `"Voicemail" is taken to be for voice mail`},
		{invoices, "Invoices", ""},
	} {
		url := serving(t, file(t, "version: 1\ntags: ["+c.tags+"]\npolicies: [{name: P, tags: ["+c.names+"]}]\nmailboxes: [{name: me, policy: P}]"))
		text := output(t, "tags", "--url", url, "--format", "policy")
		check.Contains(t, text, c.want)
		check.Equal(t, strings.Contains(text, "voice-mail: true"), c.want != "")
	}
}

func TestPolicyFileKeepsOddTagsHarmless(t *testing.T) {
	const odd = `a: "b" #c\&#x9B;&#x1B;&#x202E;&#x85;😀` + "\n- d"
	reply := strings.NewReplacer("1 Year Delete", odd, "5 Year Delete", odd, "MoveToArchive", "MoveToFolder").Replace(example("spec"))
	text := output(t, "tags", "--url", replaying(t, 200, reply, nil), "--format", "policy")
	check.Lacks(t, text, "\u009B", "\x1B", "\u202E")
	check.Contains(t, text, `# Warning: the tag "Default 2 year move to archive" is left out`)
	listed := output(t, "tags", "--url", serving(t, file(t, text)), "--format", "json")
	check.Contains(t, listed, `"a: \"b\" #c\\\u009b`+"\uFFFD"+`\u202e\u0085😀\n- d"`, `- d (3)"`)
}
