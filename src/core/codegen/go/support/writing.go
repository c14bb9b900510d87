// Support code for MarshalJSON.

package support

import (
	"encoding/json"
	"fmt"
	"reflect"
	"sort"
	"strconv"
	"strings"
)

// jsonWriter collects the members of a JSON value. Of two with one key the first counts.
type jsonWriter struct {
	keys  []string
	texts map[string]string
	err   error

	source jsonSource
}

// constant adds a member that is JSON text already.
func (w *jsonWriter) constant(key, text string) {
	if usesSource {
		if member, ok := w.source[key]; ok && member.written == text {
			text = member.read
		}
	}
	if _, ok := w.texts[key]; ok || text == "" {
		return
	}
	if w.texts == nil {
		w.texts = map[string]string{}
	}
	w.keys = append(w.keys, key)
	w.texts[key] = text
}

// encode returns the text of a value, and keeps the first error.
func (w *jsonWriter) encode(value interface{}) string {
	text, err := jsonEncode(value)
	if w.err == nil {
		w.err = err
	}
	return text
}

// field adds a member.
func (w *jsonWriter) field(key string, value interface{}) {
	w.constant(key, w.encode(value))
}

// filled adds a slice or map that may not be null, with the text empty in place of nil.
func (w *jsonWriter) filled(key string, value interface{}, empty string) {
	w.optional(key, value)
	w.constant(key, empty)
}

// optional adds the member that field points to, unless it is zero. An empty slice or map is not zero.
func (w *jsonWriter) optional(key string, field interface{}) {
	if !reflect.ValueOf(field).Elem().IsZero() {
		w.field(key, field)
	}
	if usesSource {
		if member := w.source[key]; member.written == "null" {
			w.constant(key, "null")
		}
	}
}

// entries adds the members of a map, in the order of their keys.
func (w *jsonWriter) entries(entries interface{}) {
	values := reflect.ValueOf(entries)
	keys := values.MapKeys()
	sort.Slice(keys, func(i, j int) bool { return keys[i].String() < keys[j].String() })
	for _, key := range keys {
		w.field(key.String(), values.MapIndex(key).Interface())
	}
}

// items adds the items of a slice to a tuple, from start on.
func (w *jsonWriter) items(start int, items interface{}) {
	values := reflect.ValueOf(items)
	for index := 0; index < values.Len(); index++ {
		w.field(strconv.Itoa(start+index), values.Index(index).Interface())
	}
}

// merge adds the members of the variants that are set.
func (w *jsonWriter) merge(variants ...interface{}) {
	for _, variant := range variants {
		if reflect.ValueOf(variant).IsZero() {
			continue
		}
		decoder := json.NewDecoder(strings.NewReader(w.encode(variant)))
		if opening, _ := decoder.Token(); opening != json.Delim('{') && w.err == nil {
			w.err = fmt.Errorf("%T is no object, so it cannot be set beside another variant", variant)
		}
		for w.err == nil && decoder.More() {
			var text json.RawMessage
			key, _ := decoder.Token()
			w.err = decoder.Decode(&text)
			w.constant(fmt.Sprint(key), string(text))
		}
	}
}

// tagged returns a variant with one of its tags: the first, if its own is empty. Any other is an error.
func (w *jsonWriter) tagged(variant interface{}, key string, addsMissing bool, tags ...string) interface{} {
	if reflect.ValueOf(variant).IsZero() {
		return variant
	}
	var inner jsonWriter
	inner.merge(variant)
	if text, ok := inner.texts[key]; text == `""` {
		inner.texts[key] = tags[0]
	} else if !ok && addsMissing {
		inner.constant(key, tags[0])
	}
	text, isTagged := inner.texts[key]
	fits := !isTagged
	for _, tag := range tags {
		fits = fits || jsonEqual([]byte(text), tag)
	}
	data, err := inner.object()
	if err == nil && !fits {
		err = fmt.Errorf("%q: %T cannot have the value %.40s", key, variant, text)
	}
	if w.err == nil {
		w.err = err
	}
	return json.RawMessage(data)
}

// union returns the variant that is set, or null. Several objects are merged.
func (w *jsonWriter) union(variants ...interface{}) ([]byte, error) {
	var set interface{}
	for _, variant := range variants {
		if variant == nil || reflect.ValueOf(variant).IsZero() {
			continue
		}
		if set != nil {
			w.merge(variants...)
			return w.object()
		}
		set = variant
	}
	return w.finish(w.encode(set))
}

// object returns the members as an object.
func (w *jsonWriter) object() ([]byte, error) {
	members := make([]string, len(w.keys))
	for index, key := range w.keys {
		members[index] = w.encode(key) + ":" + w.texts[key]
	}
	return w.finish("{" + strings.Join(members, ",") + "}")
}

// verified is object, except that it fails where the decoder of target would.
func (w *jsonWriter) verified(target interface{}) ([]byte, error) {
	data, err := w.object()
	if err == nil {
		err = json.Unmarshal(data, target)
	}
	return data, err
}

// tuple returns the members as an array, with null in the gaps.
func (w *jsonWriter) tuple() ([]byte, error) {
	var items []string
	for _, key := range w.keys {
		for strconv.Itoa(len(items)) != key {
			items = append(items, "null")
		}
		items = append(items, w.texts[key])
	}
	return w.finish("[" + strings.Join(items, ",") + "]")
}

// finish returns the result of MarshalJSON.
func (w *jsonWriter) finish(text string) ([]byte, error) {
	if w.err != nil {
		return nil, w.err
	}
	if usesSource {
		if whole, ok := w.source[jsonWhole]; ok && whole.written == text {
			text = whole.read
		}
	}
	return []byte(text), nil
}
