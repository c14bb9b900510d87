// Support code for choosing among the variants of a union.

package support

import (
	"bytes"
	"encoding/json"
	"fmt"
	"reflect"
	"sort"
	"strings"
)

// jsonReadUnion starts to read a value of any kind. The members of a list are those of its items.
func jsonReadUnion(data []byte) *jsonReader {
	r := &jsonReader{data: data, taken: map[string]bool{}, isUnion: true}
	var items []json.RawMessage
	if json.Unmarshal(data, &r.members) != nil && json.Unmarshal(data, &items) == nil {
		for _, item := range items {
			_ = json.Unmarshal(item, &r.members)
		}
	}
	return r
}

// jsonVariant is one of the forms that a value may have.
type jsonVariant struct {
	members map[string]json.RawMessage
	target  interface{} // points to its field, if it has one
	known   []string    // the keys that it declares and the value has
	isOpen  bool        // it holds other members too
	err     error       // why it cannot fit
	tagErr  error       // why it is not meant
}

// variant adds a variant to those that pickOne or pickAll will try.
func (r *jsonReader) variant(target interface{}) *jsonVariant {
	if target != nil {
		field := reflect.ValueOf(target).Elem()
		field.Set(reflect.Zero(field.Type()))
	}
	v := &jsonVariant{members: r.members, target: target}
	r.variants = append(r.variants, v)
	return v
}

// when limits the variant to values whose tag is one of the texts.
func (v *jsonVariant) when(key string, texts ...string) *jsonVariant {
	tag, ok := v.members[key]
	for _, text := range texts {
		if !ok || jsonEqual(tag, text) {
			return v
		}
	}
	v.tagErr = fmt.Errorf("%q: no variant has the value %.40s", key, tag)
	return v
}

// requires limits the variant to values that have these keys.
func (v *jsonVariant) requires(keys ...string) *jsonVariant {
	for _, key := range keys {
		if _, ok := v.members[key]; !ok && v.members != nil && v.err == nil {
			v.err = fmt.Errorf("%q: required, but missing", key)
		}
	}
	return v.knows(keys...)
}

// knows lists other keys that the variant declares.
func (v *jsonVariant) knows(keys ...string) *jsonVariant {
	for _, key := range keys {
		if _, ok := v.members[key]; ok {
			v.known = append(v.known, key)
		}
	}
	return v
}

// open says that the variant holds members that it does not declare.
func (v *jsonVariant) open() {
	v.isOpen = true
}

// pickOne fills in the variant that declares the most members, of those that fit.
func (r *jsonReader) pickOne() {
	r.pick(false)
}

// pickAll is pickOne, but also fills in the variants that fit and declare a member that is left.
func (r *jsonReader) pickAll() {
	r.pick(bytes.HasPrefix(bytes.TrimSpace(r.data), []byte("{")))
}

// pick tries the variants, and explains why none fits.
func (r *jsonReader) pick(several bool) {
	variants := r.variants
	r.variants = nil
	if r.err != nil || string(r.data) == "null" {
		return
	}
	sort.SliceStable(variants, func(i, j int) bool { return len(variants[i].known) > len(variants[j].known) })
	var reasons []string
	found := false
	for _, v := range variants {
		isNeeded := !found
		for _, key := range v.known {
			isNeeded = isNeeded || (several && !r.taken[key])
		}
		if v.tagErr != nil || !isNeeded {
			continue
		}
		if err := r.fill(v); err != nil {
			reasons = append(reasons, err.Error())
		} else {
			found = true
		}
	}
	if !found && len(reasons) == 0 {
		r.err = variants[0].tagErr
	} else if !found {
		r.err = fmt.Errorf("no variant fits: %s", strings.Join(reasons, "; "))
	}
}

// fill decodes a variant. Beside the fields of an object it gets just the members that are its own.
func (r *jsonReader) fill(v *jsonVariant) error {
	if v.err != nil || v.target == nil {
		return v.err
	}
	keys := v.known
	if v.isOpen {
		keys = append(r.left(), keys...)
	}
	data := string(r.data)
	if !r.isUnion {
		own := map[string]json.RawMessage{}
		for _, key := range keys {
			own[key] = r.members[key]
		}
		data, _ = jsonEncode(own) // It was JSON a moment ago.
	}
	value := reflect.New(reflect.TypeOf(v.target).Elem())
	if err := jsonDecode([]byte(data), value.Interface()); err != nil {
		return err
	}
	if usesSource {
		if r.isUnion && jsonMayChange(r.data, v.target) {
			r.remember(jsonWhole, r.data, value.Interface())
		}
	}
	reflect.ValueOf(v.target).Elem().Set(value.Elem())
	r.skip(keys...)
	return nil
}
