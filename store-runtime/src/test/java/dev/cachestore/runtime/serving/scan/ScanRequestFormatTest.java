package dev.cachestore.runtime.serving.scan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.cachestore.runtime.storage.KeyOrder;
import dev.cachestore.runtime.storage.KeyRange;
import dev.cachestore.runtime.storage.index.FieldMatch;
import dev.cachestore.runtime.storage.index.IndexedField;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Pods of different releases send each other this JSON. */
class ScanRequestFormatTest {
    private static final KeyFilter FILTER = new KeyFilter(new byte[] {'a'}, new byte[] {'b'});

    static Stream<Arguments> requests() {
        return Stream.of(
                arguments(
                        new ScanRequest.Probe(3),
                        "{'partition':3,'selection':{'prefix':'','part':''},'cursor':'probe','values':false,'smallest':0,'after':null}"),
                arguments(
                        new ScanRequest.NextEntries(3, ScanQuery.of(FILTER), "m7", true),
                        "{'partition':3,'selection':{'prefix':'YQ==','part':'Yg=='},'cursor':'m7','values':true,'smallest':0,'after':null}"),
                arguments(
                        new ScanRequest.FirstKeys(3, ScanQuery.of(FILTER), KeyOrder.ASCENDING, 10, new byte[] {'c'}),
                        "{'partition':3,'selection':{'prefix':'YQ==','part':'Yg=='},'cursor':'','values':false,'smallest':10,'after':'Yw=='}"),
                // With no selection, the first release refuses it.
                arguments(
                        new ScanRequest.FirstKeys(
                                3,
                                new ScanQuery(
                                        FILTER,
                                        new KeyRange(new byte[] {'c'}, new byte[] {'d'}),
                                        new FieldMatch(new IndexedField("a.b"), "x")),
                                KeyOrder.DESCENDING,
                                10,
                                null),
                        "{'partition':3,'selection':null,'cursor':'','values':false,'smallest':10,'after':null,'query':{'filter':{'prefix':'YQ==','part':'Yg=='},'from':'Yw==','to':'ZA==','descending':true,'field':'a.b','text':'x'}}"));
    }

    @ParameterizedTest
    @MethodSource("requests")
    void eachKindKeepsItsBytes(ScanRequest request, String text) {
        String json = text.replace('\'', '"');

        assertThat(ScanRequestFormat.write(request)).isEqualTo(json);
        assertThat(ScanRequestFormat.read(json))
                .hasSameClassAs(request)
                .usingRecursiveComparison()
                .isEqualTo(request);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{}",
                "null",
                "{'query':{'filter':{'prefix':'','part':''},'from':'','field':'a'},'cursor':''}",
                "{'selection':{},'cursor':''}",
                "{'selection':{'prefix':'','part':''},'cursor':'','smallest':10001}"
            })
    void anythingElseIsRefused(String text) {
        assertThatThrownBy(() -> ScanRequestFormat.read(text.replace('\'', '"')))
                .isInstanceOf(IllegalArgumentException.class);
    }
}
