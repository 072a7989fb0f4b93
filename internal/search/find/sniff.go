package find

import (
	"bytes"
	"crypto/subtle"

	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/enc/textenc"
)

var errUnfinished = format.Errorf(format.ErrNotShare, "not a share: it was left by a split that never finished, and can be deleted")

// sniff names a file that is known by its first bytes to hold no usable share.
func sniff(head []byte, size int64) error {
	begins := func(prefixes ...string) bool {
		for _, prefix := range prefixes {
			if bytes.HasPrefix(head, []byte(prefix)) {
				return true
			}
		}
		return false
	}
	switch {
	case size == 0:
		return format.Errorf(format.ErrStray, "not a share: it is empty")
	case begins(format.UnfinishedMagic):
		return errUnfinished
	case begins(format.BinaryMagic) && len(head) > len(format.BinaryMagic) && head[len(format.BinaryMagic)] > format.Version:
		return format.NewerError(head[len(format.BinaryMagic)])
	case begins(format.BinaryMagic) && size < format.HeaderSize, size < int64(len(format.BinaryMagic)) && begins(format.BinaryMagic[:max(size, 2)]):
		return format.Errorf(format.ErrDamaged, "a binary share that is cut short, within its header: fetch it again")
	case begins(format.BinaryMagic):
		return format.Errorf(format.ErrDamaged, "a binary share with both copies of its header damaged or cut off: fetch it again")
	case manglesMagic(head):
		return format.Errorf(format.ErrDamaged, "a binary share spoiled by a text-mode transfer or a text editor: copy the original again, in binary mode")
	case Describe(head) != "":
		return format.Errorf(format.ErrNotShare, "not a share: %s", Describe(head))
	}
	return nil
}

// kinds are the files that this package cannot read, by what they have at an offset.
var kinds = []struct {
	at     int
	magics []string
	what   string
}{
	{0, []string{"%PDF-"}, "it is a PDF; open it, and copy or type what it shows"},
	{0, []string{"PK\x03\x04", "PK\x05\x06"}, "it is a zip archive or an office document; unpack or open it first"},
	{257, []string{"ustar\x00", "ustar  \x00"}, "it is a tar archive; unpack it first"},
	{0, []string{"\x1f\x8b"}, "it is compressed with gzip; unpack it first"},
	{4, []string{"1AY&SY"}, "it is compressed with bzip2; unpack it first, with bunzip2"},
	{0, []string{"\xfd7zXZ"}, "it is compressed with xz; unpack it first, with unxz"},
	{0, []string{"\x28\xb5\x2f\xfd"}, "it is compressed with zstd; unpack it first, with unzstd"},
	{0, []string{"7z\xbc\xaf"}, "it is a 7z archive; unpack it first, with 7-Zip"},
	{0, []string{"Rar!\x1a\x07"}, "it is a RAR archive; unpack it first, with unrar"},
	{0, []string{"\x89PNG", "\xff\xd8\xff", "II*\x00", "MM\x00*", "GIF87a", "GIF89a"}, aPicture},
	{8, []string{"WEBPVP8"}, aPicture},
	{4, []string{"ftypheic", "ftypheix", "ftyphevc", "ftypmif1", "ftypmsf1"}, "it is a HEIC picture; export it as JPEG or PNG"},
	{4, []string{"ftypavif"}, "it is an AVIF picture; export it as JPEG or PNG"},
	{0, []string{"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"}, "it is an Outlook .msg, or an old or encrypted Office file such as a .doc; open it, and save it as .eml, .docx or text"},
	{0, []string{"\x78\x9f\x3e\x22"}, "it is Outlook's winmail.dat; ask for the mail again as plain text"},
	{0, []string{ageMagic}, anAgeFile},
}

const (
	aPicture  = "it is a picture; scan its QR code, or type what it shows"
	anAgeFile = "it is encrypted with age; decrypt it first, with age -d"
	aPGPFile  = "it is a PGP message; decrypt it first, with gpg -d"

	ageMagic  = "age-encryption.org/"
	ageArmour = "-----BEGIN AGE ENCRYPTED FILE-----"
	pgpArmour = "-----BEGIN PGP MESSAGE-----"
)

// Describe says what a file is and what to do with it, if its first bytes show that it
// is neither text nor a share. Otherwise it returns "".
func Describe(head []byte) string {
	for _, kind := range kinds {
		for _, magic := range kind.magics {
			if end := kind.at + len(magic); end <= len(head) && subtle.ConstantTimeCompare(head[kind.at:end], []byte(magic)) == 1 {
				return kind.what
			}
		}
	}
	switch {
	case beginsArmour(head, ageArmour):
		return anAgeFile
	case beginsArmour(head, pgpArmour), isPGPPacket(head):
		return aPGPFile
	}
	return ""
}

// IsAge reports whether head begins an age file, armoured or not.
func IsAge(head []byte) bool { return Describe(head) == anAgeFile }

// BeginsEncrypted reports whether text begins with the armour of PGP or age.
func BeginsEncrypted(text []byte) bool {
	return beginsArmour(text, ageArmour) || beginsArmour(text, pgpArmour)
}

// EncryptedAt returns where in a line the armour of PGP or age begins, or −1. Whatever quotes the
// armour counts as part of it. Other text comes before it if a file had no line break at its end.
func EncryptedAt(line []byte) int {
	if BeginsEncrypted(line) {
		return 0
	}
	line = bytes.TrimRight(line, " \t\r\n")
	if !bytes.HasSuffix(line, []byte("-----")) {
		return -1
	}
	for _, armour := range []string{ageArmour, pgpArmour} {
		if bytes.HasSuffix(line, []byte(armour)) {
			return len(line) - len(armour)
		}
	}
	return -1
}

func beginsArmour(text []byte, armour string) bool {
	return bytes.HasPrefix(bytes.TrimLeft(text, "\ufeff> \t\r\n"), []byte(armour))
}

// isPGPPacket reports whether head begins with the encrypted session key that opens a
// binary PGP message: sections 4.2, 5.1 and 5.3 of RFC 9580.
func isPGPPacket(head []byte) bool {
	if len(head) < 16 || head[0] < 0x80 {
		return false
	}
	tag, body := head[0]>>2&0xf, head[1+1<<(head[0]&3):] // the legacy form
	if head[0] >= 0xc0 {
		tag, body = head[0]&0x3f, head[2+b2i(head[1] >= 192):]
	}
	const toPublicKey, toPassphrase = 1, 3
	version := body[0]
	return tag == toPublicKey && (version == 3 || version == 6) || tag == toPassphrase && version >= 4 && version <= 6
}

// manglesMagic reports whether head begins with the magic after its first byte
// was recoded or its line ends were changed.
func manglesMagic(head []byte) bool {
	text := textenc.ToUTF8(head)
	defer clear(text)
	end := bytes.IndexByte(text[:min(len(text), 16)], 0x1a)
	if end < 0 {
		// A reader in DOS text mode stops at the 0x1a.
		return len(text) < 8 && bytes.HasPrefix(text, []byte(format.BinaryMagic[:4]))
	}
	return bytes.HasSuffix(bytes.TrimRight(text[:end], "\r\n"), []byte("sss"))
}
