package advice

import (
	"fmt"

	"github.com/sss/sss/internal/term/termtext"
	"github.com/sss/sss/shamir"
)

// Quorum says what recovers a secret.
func Quorum(s shamir.Scheme) string {
	if s.TracesNeeded() > s.Holders {
		return fmt.Sprintf("any %d whole shares", s.Threshold)
	}
	return fmt.Sprintf("any %d whole shares, or any %d traces", s.Threshold, s.TracesNeeded())
}

// Dealt tells the dealer of a set what it survives.
func Dealt(set shamir.Set) []string {
	var lines notes
	k, n := set.Threshold, set.Holders
	lines.add("Fingerprint: %s", set.Fingerprint)
	lines.add("Write it down. It is not secret, and it tells this set from a forged one.")
	lines.add("Any %d of the %d shares recover the secret; fewer reveal only its length.", k, n)

	liars := func(shares int) string {
		_, searched := set.Survives(n, shares)
		return termtext.Survival(searched)
	}
	if K := set.TracesNeeded(); K > n {
		lines.add("Only whole shares can: traces would take %d holders.", K)
		lines.add("With all %d holders there, whole shares %s.", n, liars(n))
	} else {
		lines.add("So do any %d traces; a trace is the first of a share's %d parts.", K, set.Parts)
		lines.add("With all %d holders there, whole shares %s,", n, liars(n))
		lines.add("and traces %s.", liars(0))
	}
	if k == n {
		lines.add("Every share is needed: if one is lost, so is the secret.")
	}
	return lines
}

// Kept says what else must be kept, besides the shares of a secret of this kind.
func Kept(kind shamir.SecretKind) []string {
	switch kind {
	case shamir.WalletPhrase:
		return []string{"If the wallet has an extra passphrase, that is not included: keep it too."}
	case shamir.LockedFile:
		return []string{
			"The shares hold only the key. Without the locked file they open nothing,",
			"and they cannot mend it if it rots: keep copies of it in several places.",
			"It need not be kept private.",
		}
	}
	return nil
}

// Use says what to do with a recovered secret of this kind. The locked file's path may be empty.
func Use(kind shamir.SecretKind, locked string) []string {
	switch kind {
	case shamir.WalletPhrase:
		return []string{"The secret is a wallet phrase. If the wallet had an extra passphrase, that is not included."}
	case shamir.LockedFile:
		return []string{
			"The secret is the passphrase of a locked file. To check that file and open it, add",
			fmt.Sprintf("--unlock %s -o FILE. 'age -d' opens it too, but cannot tell whether it was replaced.", termtext.QuotePath(locked, "NAME.age")),
		}
	}
	return nil
}
