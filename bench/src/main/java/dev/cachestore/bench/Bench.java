package dev.cachestore.bench;

import dev.cachestore.bench.report.Chart;
import dev.cachestore.bench.report.MarkdownReport;
import dev.cachestore.bench.report.Results;
import dev.cachestore.bench.rig.BenchEnvironment;
import dev.cachestore.bench.rig.BenchOptions;
import dev.cachestore.bench.work.Workload;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.Set;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Runs the works that are asked for. A wrong answer from anyone ends the run. */
@Command(
        name = "bench/run",
        description = "Measures the store, its peers and the floors on one broker. It needs Linux and two cores.",
        sortOptions = false,
        showDefaultValues = true,
        usageHelpWidth = 110)
public final class Bench implements Callable<Integer> {
    @Option(
            names = "--only",
            split = ",",
            paramLabel = "WORK",
            description = "Some of: ${COMPLETION-CANDIDATES}.",
            showDefaultValue = CommandLine.Help.Visibility.NEVER)
    private Set<Workload> works = EnumSet.allOf(Workload.class);

    @Mixin
    private BenchOptions options = new BenchOptions();

    @Option(names = "--out", paramLabel = "FOLDER", description = "For results.md and chart.svg, from bench/.")
    private Path out = Path.of("target");

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Shows this.",
            showDefaultValue = CommandLine.Help.Visibility.NEVER)
    @SuppressWarnings("UnusedVariable")
    private boolean help;

    public static void main(String[] args) {
        System.exit(run(args));
    }

    static int run(String... args) {
        return new CommandLine(new Bench())
                .setCaseInsensitiveEnumValuesAllowed(true)
                .execute(args);
    }

    @Override
    public Integer call() throws IOException {
        if (options.mistake().isPresent()) {
            System.err.println(options.mistake().get());
            return CommandLine.ExitCode.USAGE;
        }
        Files.createDirectories(out);
        Results results = new Results();
        try (BenchEnvironment rig = new BenchEnvironment(options)) {
            for (Workload work : EnumSet.copyOf(works)) {
                work.run(rig, results);
                // After each, so that a run that is cut short keeps what it has.
                Files.writeString(out.resolve("results.md"), MarkdownReport.of(options.describe(), results));
                Files.writeString(out.resolve("chart.svg"), Chart.of(results));
            }
        }
        System.out.println("\n" + MarkdownReport.of(options.describe(), results));
        System.out.println(
                "The tables and the chart are in " + out.toAbsolutePath().normalize() + ".");
        return 0;
    }
}
