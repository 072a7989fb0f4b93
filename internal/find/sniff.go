package find

import (
	"bytes"

	"github.com/sss/sss/internal/format"
	"github.com/sss/sss/internal/textenc"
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
		return format.Errorf(format.ErrNotShare, "not a share: it is empty")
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
	case begins("%PDF-"):
		return format.Errorf(format.ErrNotShare, "not a share: it is a PDF; open it, and copy or type the share that it shows")
	case begins("PK\x03\x04", "PK\x05\x06"):
		return format.Errorf(format.ErrNotShare, "not a share: it is a zip archive or an office document; unpack or open it first")
	case begins("\x1f\x8b", "7z\xbc\xaf", "\xfd7zXZ", "\x28\xb5\x2f\xfd"):
		return format.Errorf(format.ErrNotShare, "not a share: it is a compressed archive; unpack it first")
	case begins("\x89PNG", "\xff\xd8\xff"):
		return format.Errorf(format.ErrNotShare, "not a share: it is a picture; scan its QR code, or type the share that it shows")
	}
	return nil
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
