package dev.cachestore.runtime.storage.index;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cachestore.protocol.changelog.ContentType;
import dev.cachestore.protocol.changelog.RecordOrigin;
import dev.cachestore.runtime.storage.table.StoredEntry;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FieldMatchTest {
    @ParameterizedTest(name = "{1} of {0} is {2}: {3}")
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {"a":"x"}                          | a     | x       | true
            {"a":"X"}                          | a     | x       | false
            {"a":"\\u00e9"}                    | a     | é       | true
            {"a":""}                           | a     | ``      | true
            {"a":42}                           | a     | 42      | true
            {"a":42.0}                         | a     | 42      | true
            {"a":1.50}                         | a     | 1.5     | true
            {"a":1e3}                          | a     | 1000.0  | true
            {"a":-0.0}                         | a     | 0       | true
            {"a":42}                           | a     | 042     | false
            {"a":9007199254740993}             | a     | 9007199254740992 | false
            {"a":1e999999999999}               | a     | 1e999999999999   | true
            {"a":"42"}                         | a     | 42      | true
            {"a":"1.50"}                       | a     | 1.5     | false
            {"a":"1.5"}                        | a     | 1.50    | false
            {"a":true}                         | a     | true    | true
            {"a":null}                         | a     | null    | false
            {"a":{}}                           | a     | {}      | false
            {"b":{"a":"x"}}                    | a     | x       | false
            {"a":"x"}                          | a.b   | x       | false
            {"z":[{"a":1}],"a":{"b":"x"}}      | a.b   | x       | true
            {"a":["w",["x"]]}                  | a     | x       | true
            {"a":[{"b":"w"},7,{"b":["x"]}]}    | a.b   | x       | true
            [{"a":"x"}]                        | a     | x       | true
            "x"                                | a     | x       | false
            {"a":["x",                         | a     | x       | true
            """)
    void aValueIsFoundAsItWouldBeTyped(String json, String path, String text, boolean found) {
        IndexedField field = new IndexedField(path);
        FieldMatch match = new FieldMatch(field, text);
        StoredEntry entry = entry(ContentType.JSON, json);

        assertThat(match.matches(entry)).isEqualTo(found);
        if (found) {
            assertThat(field.terms(ContentType.JSON, entry.valueView(), IndexedField.hasher(1)))
                    .contains(match.term(IndexedField.hasher(1)));
        }
    }

    @Test
    void aValueThatIsServedAsTextHasNoFields() {
        assertThat(new FieldMatch(new IndexedField("a"), "x").matches(entry(ContentType.TEXT, "{\"a\":\"x\"}")))
                .isFalse();
    }

    private static StoredEntry entry(ContentType type, String value) {
        return StoredEntry.of(new byte[0], new RecordOrigin(type, 0, 0, 0, 0), value.getBytes(UTF_8));
    }

    @Test
    void noOtherPartOfAValueHidesTheField() {
        String longNumber = "1".repeat(5000);
        String longName = "n".repeat(60_000);
        String json = "{\"n\":%s,\"%s\":1,\"a\":\"x\"}".formatted(longNumber, longName);

        assertThat(new FieldMatch(new IndexedField("a"), "x").matches(entry(ContentType.JSON, json)))
                .isTrue();
    }
}
