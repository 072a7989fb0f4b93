//go:build !purego

package entropy

const purego = false
