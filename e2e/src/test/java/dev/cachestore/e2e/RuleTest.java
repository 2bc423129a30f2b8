package dev.cachestore.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.cachestore.protocol.json.Json;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** Has {@code promtool test rules} say whether one of the rendered alerts fires after 40 minutes of given series. */
record RuleTest(JsonNode rules, String labels) {
    /** The series are {@code NAME{MORE LABELS} VALUES}, with ';' between them. */
    void assertFires(String alert, String series, boolean fires) {
        List<Map<String, String>> input = Arrays.stream(series.split("\\s*;\\s*", -1))
                .filter(each -> !each.isEmpty())
                .map(each -> Map.of(
                        "series",
                        "cachestore_"
                                + each.substring(0, each.indexOf(' '))
                                        .replaceFirst("(\\{(.*)})?$", "{" + labels + ",$2}"),
                        "values",
                        each.substring(each.indexOf(' ') + 1)))
                .toList();
        String firing = "count(ALERTS{alertname='%s',alertstate='firing',namespace!='',severity!=''})".formatted(alert);
        Map<String, Object> expected = Map.of(
                "expr",
                firing,
                "eval_time",
                "40m",
                "exp_samples",
                fires ? List.of(Map.of("labels", "{}", "value", 1)) : List.of());
        Path test = ClusterTool.write(
                "test.json",
                Json.write(Map.of(
                        "rule_files",
                                List.of(ClusterTool.write("rules.json", rules.toString())
                                        .toString()),
                        "tests",
                                List.of(Map.of(
                                        "interval",
                                        "1m",
                                        "input_series",
                                        input,
                                        "promql_expr_test",
                                        List.of(expected))))));

        assertThat(ClusterTool.of("prometheus", "promtool", "test", "rules", test.toString())
                        .run())
                .contains("SUCCESS");
    }

    /** Also that each has a summary, and its place in the runbooks. */
    void assertAlertsAre(List<String> tested) {
        assertThat(rules.findValuesAsText("alert")).containsExactlyInAnyOrderElementsOf(Set.copyOf(tested));
        for (JsonNode rule : rules.findParents("alert")) {
            String name = rule.get("alert").asText();
            assertThat(rule.at("/annotations/summary").asText()).endsWith(".");
            assertThat(rule.at("/annotations/runbook").asText())
                    .isEqualTo("docs/runbooks.md#" + name.toLowerCase(Locale.ROOT));
            assertThat(ClusterTool.read("docs/runbooks.md")).contains("\n## " + name + "\n");
        }
    }
}
