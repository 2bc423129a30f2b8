package dev.cachestore.protocol.placement;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PlacementFormatTest {
    private static final String FILE = """
            {"format":1,"changelogId":"id","pods":[{"name":"a","hosts":["a.svc"],"port":8080,"writer":true},\
            {"name":"b","hosts":["b.svc"],"port":8080,"writer":false}],"partitions":[{"holders":[1],"leaving":[0]}]}""";

    @Test
    void isWrittenAsItIsRead() {
        assertThat(Placement.parse(FILE).partitions().get(0).all()).containsExactly(1, 0);
        assertThat(Placement.parse(FILE).toJson()).isEqualTo(FILE);
    }

    @ParameterizedTest
    @CsvSource({"'[1]', '[2]', holder 2 is not an index", "':1,', ':2,', format must be 1", "host, hots, needs a name"})
    void aMistakeIsNamed(String right, String wrong, String message) {
        assertThatThrownBy(() -> Placement.parse(FILE.replace(right, wrong))).hasMessageContaining(message);
    }
}
