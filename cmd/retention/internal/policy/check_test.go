package policy_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/wsdlc/wsdlc/cmd/retention/internal/policy"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
)

const tags = `version: 1
tags:
- {name: archive 100, type: All, action: MoveToArchive, days: 100}
- {name: archive 200, type: All, action: MoveToArchive, days: 200}
- {name: delete 200, type: All, action: DeleteAndAllowRecovery, days: 200}
- {name: purge 300, type: All, action: PermanentlyDelete, days: 300}
- {name: voice 5, type: All, action: PermanentlyDelete, days: 5, voice-mail: true}
- {name: voice 6, type: All, action: PermanentlyDelete, days: 6, voice-mail: true}
- {name: sent 150, type: SentItems, action: PermanentlyDelete, days: 150}
- {name: sent 160, type: SentItems, action: DeleteAndAllowRecovery, days: 160}
- {name: junk 7, type: JunkEmail, action: DeleteAndAllowRecovery, days: 7}
- {name: my archive 10, type: Personal, action: MoveToArchive, days: 10}
- {name: my delete 20, type: Personal, action: DeleteAndAllowRecovery, days: 20}
- {name: my delete 400, type: Personal, action: DeleteAndAllowRecovery, days: 400}
- {name: my mark 30, type: Personal, action: MarkAsPastRetentionLimit, days: 30}
- {name: never delete, type: Personal, action: PermanentlyDelete, disabled: true}
- {name: never archive, type: Personal, action: MoveToArchive, disabled: true}
- {name: my archive 150, type: Personal, action: MoveToArchive, days: 150}
- {name: my move 40, type: Personal, action: MoveToDeletedItems, days: 40}
- {name: retired 500, type: Personal, action: PermanentlyDelete, days: 500}
`

func load(t *testing.T, text string) (*policy.File, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "p.yaml")
	check.OK(t, os.WriteFile(path, []byte(text), 0o666))
	return policy.Load(path)
}

func TestRules(t *testing.T) {
	tag := func(fields string) string { return "- {name: x, " + fields + "}" }
	holding := func(names string) string { return "policies: [{name: p, tags: [" + names + "]}]" }
	personal := func(count int) (text string) {
		var names []string
		for i := range count {
			text, names = text+fmt.Sprintf("- {name: p%d, type: Personal, action: MoveToArchive, days: 1}\n", i), append(names, fmt.Sprint("p", i))
		}
		return text + holding(strings.Join(names, ", "))
	}
	for rule, c := range map[string]struct{ added, want string }{
		"all allowed at once":       {holding("archive 100, delete 200, voice 5, sent 150, junk 7, my archive 10, my delete 20"), ""},
		"folder tag cannot archive": {tag("type: Inbox, action: MoveToArchive, days: 1"), "cannot archive"},
		"one folder's tag archives": {tag("type: RecoverableItems, action: MoveToArchive, days: 14"), ""},
		"type is known":             {tag("type: Inbx, action: PermanentlyDelete, days: 1"), "did you mean Inbox?"},
		"action is known":           {tag("type: All, action: MoveToFolder, days: 1"), `"MoveToFolder" is not one of`},
		"period is given":           {tag("type: All, action: MoveToArchive"), "days must be from 1"},
		"period is bounded":         {tag("type: All, action: MoveToArchive, days: 99999999999"), "days must be from 1"},
		"id is a GUID":              {tag("id: 1-2, type: All, action: MoveToArchive, days: 1"), "not a GUID"},
		"voice mail only deletes":   {tag("type: All, action: MoveToArchive, days: 1, voice-mail: true"), "voice mail"},
		"text can be sent":          {tag(`type: All, action: MoveToArchive, days: 1, description: "\x01"`), "XML cannot carry"},
		"names differ":              {"- {name: JUNK 7, type: All, action: MoveToArchive, days: 1}", "already a tag"},
		"one default archives":      {holding("archive 100, archive 200"), "only one default tag that archives"},
		"one default deletes":       {holding("delete 200, purge 300"), "only one default tag that deletes,"},
		"one for voice mail":        {holding("voice 5, voice 6"), "only one default tag that deletes voice mail"},
		"archiving is shorter":      {holding("archive 200, delete 200"), "must be shorter"},
		"one for each folder":       {holding("sent 150, sent 160"), "only one tag for the folder SentItems"},
		"odd spaces show":           {holding("my\u00A0archive\u00A010"), `"my\u00a0archive\u00a010"; "my archive 10" differs only in its spaces`},
		"tags exist":                {holding("junk 8"), "did you mean junk 7?"},
		"tags are listed once":      {holding("my mark 30, my mark 30"), "twice"},
		"should not be empty":       {holding(""), "warning: the policy \"p\" has no tags"},
		"ten personal tags":         {personal(10), ""},
		"eleven personal tags":      {personal(11), "warning: the policy \"p\" has 11 personal tags"},
		"policy exists":             {"mailboxes: [{name: m, policy: q}]", `no policy "q"`},
		"one entry for a mailbox":   {"mailboxes: [{name: m}, {name: M}]", "already a mailbox"},
		"opts only into personal":   {"mailboxes: [{name: m, opted-in: [my mark 30, junk 7]}]", `"junk 7" is not one`},
		"recovery is not negative":  {"mailboxes: [{name: m, deleted-item-days: -1}]", "from 0 to"},
	} {
		t.Run(rule, func(t *testing.T) {
			breaches := check.Must(load(t, tags+c.added)).Check()
			if check.Equal(t, len(breaches), min(len(c.want), 1)); len(breaches) == 1 {
				check.Contains(t, breaches[0].Text, fmt.Sprintf("p.yaml:%d:", strings.Count(tags+c.added, "\n")+1), c.want)
				check.Equal(t, breaches[0].Warning, strings.HasPrefix(c.want, "warning"))
			}
		})
	}
}

func TestFilesThatCannotBeRead(t *testing.T) {
	for text, want := range map[string]string{
		"":                      "p.yaml:1:1: the file is empty",
		"tags: []":              `"version" is missing`,
		"version: 2\nnew: true": "p.yaml:1:10: this program reads format version 1, not 2",
		"version: 1\ntag: []":   `p.yaml:2:1: unknown field "tag"`,
		"version: 1\nmailboxes:\n- policy: [a, b]":         "p.yaml:3:11:",
		"version: 1\nmailboxes:\n- policy: a\n  policy: b": "p.yaml:4:3:",
		"version: 1\ntags:\n- days: 1.5":                   "p.yaml:3:9:",
		"version: 1\ntags:\n- days: 1.12:00:00":            "p.yaml:3:9: the age 1.12:00:00 is not a whole number of days",
		"version: 1\ntags:\n- disabled: maybe":             `p.yaml:3:13: "maybe" is neither true nor false`,
		"version: 1\ntags:\n- disabled: [yes]":             "p.yaml:3:13:",
		"version: 1\ntags:\n- days: many":                  "p.yaml:3:9:",
		"version: 1\ntags:\n\t- name: a":                   "a tab",
		"version: 1\ntags: &a [*a]":                        "aliases",
		"version: 1\n---\nversion: 1":                      "second YAML document",
		"version: 1\ntags: " + strings.Repeat("[", 9999):   "nest more than",
	} {
		_, err := load(t, text)
		check.Fails(t, err, want)
	}
}

func TestWhatAdministratorsType(t *testing.T) {
	file := check.Must(load(t, `version: 1
tags:
- name: a
  type: personal
  action: movetodeleteditems
  days: 2555.00:00:00
  disabled: No
  visible: off
- {name: b, type: sent items, action: Permanently Delete, days: 7.00:00:00, disabled: yes, voice-mail: $false, visible: null}
- name: c
  type: ALL
  action: MoveToArchive
  days: "1.00:00:00"
  disabled:
`))
	check.Equal(t, file.Check(), nil)
	var got []string
	for _, tag := range file.Tags {
		got = append(got, fmt.Sprintln(tag.Type, tag.Action, tag.Days, tag.Disabled, tag.IsVisible()))
	}
	check.Equal(t, got, []string{"Personal MoveToDeletedItems 2555 false false\n", "SentItems PermanentlyDelete 7 true false\n", "All MoveToArchive 1 false false\n"})
}

func TestHintIsATypeThatWouldDo(t *testing.T) {
	for _, name := range []string{"NonIpmRoot", "NonIpmRot", "ManagedCustomFolder"} {
		breaches := check.Must(load(t, tags+"- {name: x, type: "+name+", action: PermanentlyDelete, days: 1}")).Check()
		check.Contains(t, breaches[0].Text, "is not All, Personal or a default folder")
		check.Lacks(t, breaches[0].Text, "did you mean")
	}
}

func TestTextIsTakenAsWritten(t *testing.T) {
	file := check.Must(load(t, "version: 1\nmailboxes:\n- {name: 1.50, password: 007}\n- {name: 0x10, password: True}\n"))
	check.Equal(t, file.Mailboxes, []policy.Mailbox{{Name: "1.50", Password: "007"}, {Name: "0x10", Password: "True"}})
}
