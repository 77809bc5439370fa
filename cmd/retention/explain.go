package main

import (
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/wsdlc/wsdlc/cmd/retention/internal/listing"
	"github.com/wsdlc/wsdlc/cmd/retention/internal/policy"
	"github.com/wsdlc/wsdlc/internal/foundation/printable"
)

func explainCommand() *cobra.Command {
	var (
		item       policy.Item
		delivered  string
		folderTags []string
	)
	cmd := &cobra.Command{
		Use:   "explain POLICY.yaml",
		Short: "Say when an item is archived and deleted, and why",
		Long: `Explain decides as the Managed Folder Assistant would, from the policy file alone. It changes no
mailbox. Periods count from delivery, as for mail; meetings, tasks and recurring items count differently.`,
		Example: `  retention explain policy.yaml --mailbox sales@example.com --folder Inbox --delivered 2026-01-15
  retention explain policy.yaml --mailbox sales@example.com --folder Inbox/Projects/2026 --delivered 2026-01-15 \
      --folder-tag 'Inbox/Projects=5 Year Delete' --item-tag 'Personal 1 year move to archive'`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			file, err := loadChecked(args[0], cmd.ErrOrStderr())
			if err != nil {
				return err
			}
			if item.Delivered, err = time.Parse(time.DateOnly, delivered); err != nil {
				return fmt.Errorf("--delivered is %q, which is not a date such as 2026-01-15", delivered)
			}
			for _, pair := range folderTags {
				folder, tag, found := strings.Cut(pair, "=")
				if !found {
					return fmt.Errorf("--folder-tag is %q, want FOLDER=TAG", pair)
				}
				item.FolderTags = append(item.FolderTags, policy.FolderTag{Folder: folder, Tag: tag})
			}
			explanation, err := file.Explain(item)
			if err == nil {
				printExplanation(cmd.OutOrStdout(), explanation)
			}
			return err
		},
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVar(&item.Mailbox, "mailbox", "", "`name` of the mailbox")
	flags.StringVar(&item.Folder, "folder", "", "`path` of the folder that holds the item now")
	flags.StringVar(&delivered, "delivered", "", "day of delivery, as `YYYY-MM-DD`")
	flags.StringArrayVar(&item.Tags, "item-tag", nil, "`name` of a tag on the item (repeatable)")
	flags.StringArrayVar(&folderTags, "folder-tag", nil, "personal tag on a folder, as `FOLDER=TAG` (repeatable)")
	flags.BoolVar(&item.VoiceMail, "voice-mail", false, "the item is voice mail")
	flags.BoolVar(&item.InArchive, "in-archive", false, "the folder is in the archive mailbox")
	for _, name := range []string{"mailbox", "folder", "delivered"} {
		_ = cmd.MarkFlagRequired(name) // fails only for a flag that does not exist
	}
	return cmd
}

func printExplanation(w io.Writer, e *policy.Explanation) {
	line := func(format string, args ...any) { fmt.Fprintln(w, printable.Line(fmt.Sprintf(format, args...))) }
	for i, o := range []policy.Outcome{e.Archive, e.Delete} {
		when := o.When.Format(time.DateOnly)
		switch {
		case o.When.IsZero():
			when = "never"
		case o.OnlyMarks():
			when = "never; marked as expired on " + when
		case o.OnlyMoves():
			when = "moved to Deleted Items on " + when
		}
		line("%s: %s", []string{"Archived", "Deleted"}[i], when)
		switch {
		case o.Tag != nil && bool(o.Tag.Disabled):
			line("  tag: %s (disabled)", o.Tag.Name)
		case o.Tag != nil:
			line("  tag: %s (%s, %s)", o.Tag.Name, o.Tag.Action, listing.Period(int(o.Tag.Days)))
		}
		for _, why := range o.Why {
			line("  - %s", why)
		}
	}
	for _, note := range e.Notes {
		line("Note: %s", note)
	}
}
