package policy_test

import (
	"cmp"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/wsdlc/wsdlc/cmd/retention/internal/policy"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
)

const mailboxes = `policies:
- {name: p, tags: [archive 100, delete 200, voice 5, sent 150, junk 7, my archive 10, my delete 20, my mark 30, never delete, never archive]}
mailboxes:
- {name: usual, policy: p, archive: true, opted-in: [my delete 400]}
- {name: no archive, policy: p}
- {name: no policy, archive: true}
- {name: retention hold, policy: p, archive: true, retention-hold: true}
- {name: litigation hold, policy: p, archive: true, litigation-hold: true, deleted-item-days: 0}
- {name: no recovery, policy: p, archive: true, deleted-item-days: 0}
`

func on(folder, tag string) []policy.FolderTag { return []policy.FolderTag{{Folder: folder, Tag: tag}} }

func TestManagedFolderAssistant(t *testing.T) {
	file, delivered := check.Must(load(t, tags+mailboxes)), time.Date(2024, 2, 1, 0, 0, 0, 0, time.UTC)
	check.Equal(t, file.Check(), nil)
	const never = 0
	for rule, c := range map[string]struct {
		item              policy.Item
		archived, deleted int // days from delivery
		why               string
	}{
		"archived first, deleted later":    {policy.Item{}, 100, 200, "recovered for 14 days"},
		"deleted before it is archived":    {policy.Item{Folder: "Junk E-mail"}, never, 7, "deleted by then"},
		"folder's tag beats the default":   {policy.Item{Folder: "Sent Items"}, 100, 150, "the deletion is permanent"},
		"subfolder inherits":               {policy.Item{Folder: "SentItems/2024"}, 100, 150, "inherits"},
		"a namesake is no default folder":  {policy.Item{Folder: "Old/SentItems"}, 100, 200, "default tag"},
		"item's tag beats the folder's":    {policy.Item{Folder: "Work", Tags: []string{"my delete 400"}, FolderTags: on("Work", "my delete 20")}, 100, 400, "item's own"},
		"each is settled apart":            {policy.Item{Folder: "Work", Tags: []string{"my archive 10"}, FolderTags: on("work", "my delete 20")}, 10, 20, "on the folder Work"},
		"nearest folder wins":              {policy.Item{Folder: "A/B/C", FolderTags: append(on("A", "my delete 20"), on("A/B", "my delete 400")...)}, 100, 400, "A/B"},
		"moved item takes its new folder":  {policy.Item{Folder: "New", FolderTags: on("Old", "my delete 20")}, 100, 200, "does not inherit"},
		"disabled tag stops the default":   {policy.Item{Tags: []string{"never delete", "never archive"}}, never, never, "disabled"},
		"default folder takes archiving":   {policy.Item{FolderTags: on("Inbox", "my archive 10")}, 10, 200, "on the folder Inbox"},
		"default folder refuses deleting":  {policy.Item{FolderTags: on("Inbox", "my delete 20")}, 100, 200, "does not accept"},
		"its subfolder takes deleting":     {policy.Item{Folder: "SentItems/Sub", FolderTags: on("Sent Items/Sub", "my delete 400")}, 100, 400, "SentItems/Sub"},
		"its item takes deleting":          {policy.Item{Folder: "JunkEmail", Tags: []string{"my delete 400"}}, 100, 400, "item's own"},
		"voice mail":                       {policy.Item{VoiceMail: true}, never, 5, "for voice mail"},
		"marking deletes nothing":          {policy.Item{Tags: []string{"my mark 30"}}, 100, 30, "only marked"},
		"moving deletes nothing":           {policy.Item{Tags: []string{"my move 40"}}, 100, 40, "only moved to Deleted Items"},
		"no archive":                       {policy.Item{Mailbox: "no archive"}, never, 200, "has no archive"},
		"archive takes the primary's tag":  {policy.Item{Folder: "Work", InArchive: true, FolderTags: on("Work", "my delete 20")}, never, 20, "namesake"},
		"tag out of the policy still acts": {policy.Item{Tags: []string{"retired 500"}}, 100, 500, "no longer in the policy"},
		"deleted tag does not":             {policy.Item{Tags: []string{"gone"}}, 100, 200, "counts as deleted"},
		"no policy":                        {policy.Item{Mailbox: "no policy"}, never, never, "no tag"},
		"retention hold":                   {policy.Item{Mailbox: "retention hold"}, never, never, "due on 2024-08-19, but the mailbox is on retention hold"},
		"litigation hold":                  {policy.Item{Mailbox: "litigation hold", Folder: "SentItems"}, 100, 150, "stays in Recoverable Items"},
		"no days to recover":               {policy.Item{Mailbox: "no recovery"}, 100, 200, "permanent, because"},
	} {
		t.Run(rule, func(t *testing.T) {
			c.item.Mailbox, c.item.Folder, c.item.Delivered = cmp.Or(c.item.Mailbox, "usual"), cmp.Or(c.item.Folder, "Inbox"), delivered
			e, err := file.Explain(c.item)
			check.OK(t, err)
			days := func(o policy.Outcome) int { return max(int(o.When.Sub(delivered).Hours()/24), never) }
			check.Equal(t, []int{days(e.Archive), days(e.Delete)}, []int{c.archived, c.deleted})
			check.Contains(t, fmt.Sprint(e.Archive.Why, e.Delete.Why, e.Notes), c.why)
			if c.deleted != never {
				check.Equal(t, strings.HasSuffix(e.Delete.Tag.Name, fmt.Sprint(" ", c.deleted)), true)
			}
		})
	}
}

func TestNoteOnAShorterDefault(t *testing.T) {
	file, delivered := check.Must(load(t, tags+mailboxes)), time.Date(2024, 2, 1, 0, 0, 0, 0, time.UTC)
	explain := func(mailbox string, tags ...string) *policy.Explanation {
		return check.Must(file.Explain(policy.Item{Mailbox: mailbox, Folder: "Inbox", Delivered: delivered, Tags: tags}))
	}
	e := explain("usual", "my archive 150")
	check.Equal(t, e.Archive.When, delivered.AddDate(0, 0, 150))
	check.Contains(t, fmt.Sprint(e.Notes), `overrides "my archive 150"`, `"archive 100" would archive the item on 2024-05-11`)

	for _, e := range []*policy.Explanation{
		explain("usual"), explain("usual", "my archive 10"), explain("usual", "never archive"), explain("usual", "my archive 150", "my delete 20"),
		explain("no archive", "my archive 150"), explain("retention hold", "my archive 150"),
	} {
		check.Equal(t, e.Notes, nil)
	}
}

func TestItemsThatCannotBe(t *testing.T) {
	file := check.Must(load(t, tags+mailboxes))
	for want, item := range map[string]policy.Item{
		"did you mean usual?": {Mailbox: "usuel", Folder: "Inbox"},
		"has no archive":      {Mailbox: "no archive", Folder: "Inbox", InArchive: true},
		"has no name":         {Mailbox: "usual", Folder: "/"},
		"one too many":        {Mailbox: "usual", Folder: "Inbox", Tags: []string{"my delete 20", "never delete"}},
		"only a personal tag": {Mailbox: "usual", Folder: "Work", FolderTags: on("Work", "junk 7")},
	} {
		_, err := file.Explain(item)
		check.Fails(t, err, want)
	}
}
