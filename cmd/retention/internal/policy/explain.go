package policy

import (
	"fmt"
	"slices"
	"time"

	"github.com/wsdlc/wsdlc/generated/oxwsurpt"
)

const (
	usualDeletedItemDays = 14
	onHold               = "the mailbox is on retention hold, which suspends processing"
)

// Item is a message and where it is now.
type Item struct {
	Mailbox string
	// Folder is a path such as Inbox/Projects.
	Folder    string
	Delivered time.Time
	VoiceMail bool
	// InArchive says that Folder is in the archive, where it takes the tags of its primary namesake.
	InArchive bool
	// Tags are on the item itself.
	Tags       []string
	FolderTags []FolderTag
}

// FolderTag is a personal tag that the user put on a folder.
type FolderTag struct {
	Folder, Tag string
}

// Outcome is what becomes of an item in one respect.
type Outcome struct {
	// When is zero if it never happens.
	When time.Time
	// Tag is the one that decides, or nil if none applies.
	Tag *Tag
	// Why says why it is that tag, and then what else bears on the outcome.
	Why []string
}

// Explanation is what the Managed Folder Assistant would do. It settles the two apart.
type Explanation struct {
	Archive, Delete Outcome
	// Notes are about tags that were given and have no effect, and about an answer that is in doubt.
	Notes []string
}

// Explain returns what becomes of an item. The file must have no errors.
func (f *File) Explain(item Item) (*Explanation, error) {
	mailbox := f.Mailbox(item.Mailbox)
	if mailbox == nil {
		var names []string
		for _, m := range f.Mailboxes {
			names = append(names, m.Name)
		}
		return nil, fmt.Errorf("there is no mailbox %q%s", item.Mailbox, hint(item.Mailbox, names))
	}
	if item.InArchive && !bool(mailbox.Archive) {
		return nil, fmt.Errorf("the mailbox %s has no archive", mailbox.Name)
	}
	claims, notes, err := f.claims(mailbox, item)
	if err != nil {
		return nil, err
	}
	e := &Explanation{Delete: settle(claims, false, item.Delivered), Notes: notes}
	e.Delete.describeDeletion(mailbox)
	e.Archive = settleArchiving(claims, mailbox, item, e.Delete)
	if note := e.shorterDefault(f.PolicyTags(mailbox), mailbox, item); note != "" {
		e.Notes = append(e.Notes, note)
	}
	if mailbox.RetentionHold {
		e.Delete.prevent(onHold)
	}
	return e, nil
}

// shorterDefault returns a note if Microsoft's documentation gives two answers. It says that a
// personal tag always wins, and also that a default tag that archives sooner overrides it.
func (e *Explanation) shorterDefault(policyTags []*Tag, m *Mailbox, item Item) string {
	at, chosen := slices.IndexFunc(policyTags, func(t *Tag) bool { return t.role() == defaultArchive }), e.Archive.Tag
	if at < 0 || chosen == nil || chosen.Disabled || policyTags[at].Days >= chosen.Days {
		return ""
	}
	other := settleArchiving([]claim{{tag: policyTags[at]}}, m, item, e.Delete)
	if other.When.IsZero() {
		return ""
	}
	return fmt.Sprintf("Microsoft's page on retention tags also says, in a note, that a shorter default tag that archives overrides %q; by that, %q would archive the item on %s",
		chosen.Name, other.Tag.Name, other.When.Format(time.DateOnly))
}

func settle(claims []claim, archiving bool, delivered time.Time) Outcome {
	for _, c := range claims {
		switch {
		case c.tag.Archives() != archiving:
		case bool(c.tag.Disabled):
			return Outcome{Tag: c.tag, Why: []string{c.why, "it is disabled, and still keeps any other tag from applying"}}
		default:
			return Outcome{When: delivered.AddDate(0, 0, int(c.tag.Days)), Tag: c.tag, Why: []string{c.why}}
		}
	}
	return Outcome{Why: []string{"no tag for this applies to the item"}}
}

func (o *Outcome) prevent(why string) {
	if !o.When.IsZero() {
		o.Why, o.When = append(o.Why, fmt.Sprintf("it would be due on %s, but %s", o.When.Format(time.DateOnly), why)), time.Time{}
	}
}

// OnlyMarks reports whether the item stays where it is, marked as expired.
func (o *Outcome) OnlyMarks() bool {
	return o.Tag != nil && o.Tag.Action == oxwsurpt.RetentionActionTypeMarkAsPastRetentionLimit
}

// OnlyMoves reports whether the item goes to the folder Deleted Items, and so stays in the mailbox.
func (o *Outcome) OnlyMoves() bool {
	return o.Tag != nil && o.Tag.Action == oxwsurpt.RetentionActionTypeMoveToDeletedItems
}

func (o *Outcome) describeDeletion(m *Mailbox) {
	recoverable := usualDeletedItemDays
	if m.DeletedItemDays != nil {
		recoverable = int(*m.DeletedItemDays)
	}
	var text string
	switch {
	case o.When.IsZero():
		return
	case o.OnlyMarks():
		text = "the item is only marked as expired, and is not deleted"
	case o.OnlyMoves():
		text = "the item is only moved to Deleted Items, where that folder's tag applies to it"
	case bool(m.LitigationHold):
		text = "the mailbox is on litigation hold, so the deleted item stays in Recoverable Items"
	case o.Tag.Action == oxwsurpt.RetentionActionTypePermanentlyDelete:
		text = "the deletion is permanent"
	case recoverable == 0:
		text = "the deletion is permanent, because the mailbox keeps deleted items for 0 days"
	default:
		text = fmt.Sprintf("the deleted item can be recovered for %d days", recoverable)
	}
	o.Why = append(o.Why, text)
}

// settleArchiving also weighs what can keep an item that is due from being archived.
func settleArchiving(claims []claim, m *Mailbox, item Item, deletion Outcome) Outcome {
	o := settle(claims, true, item.Delivered)
	switch {
	case item.InArchive:
		o = Outcome{Why: []string{"the item is in the archive already"}}
	case !bool(m.Archive):
		o.prevent("the mailbox has no archive")
	case !deletion.When.IsZero() && !deletion.OnlyMarks() && !deletion.OnlyMoves() && !deletion.When.After(o.When):
		o.prevent("the item is deleted by then")
	case bool(m.RetentionHold):
		o.prevent(onHold)
	}
	return o
}
