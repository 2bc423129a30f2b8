package dev.cachestore.e2e.demo;

import dev.cachestore.e2e.cluster.Cluster;
import dev.cachestore.testkit.Folders;
import dev.cachestore.testkit.KafkaTestClient;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Chooses an environment, and runs the steps in it. The script has checked the arguments. */
public final class Demo {
    static final Path FOLDER = Folders.root().resolve("e2e/target/demo");

    private Demo() {}

    public static void main(String[] args) throws IOException {
        List<String> arguments = List.of(args);
        if (arguments.indexOf("populate") == 0) {
            System.exit(Populate.run(arguments.subList(1, arguments.size())));
        }
        boolean keep = arguments.contains("--keep");
        DemoPrinter printer = new DemoPrinter();
        try {
            LocalEnvironment.stopKept();
            if (arguments.contains("down")) {
                Cluster.providers(false).stream()
                        .filter(cluster -> cluster.whyUnavailable().isEmpty())
                        .forEach(Cluster::stop);
                System.out.println("Nothing of the demo is running now.");
            } else {
                run(
                        printer,
                        arguments.contains("--local") ? new LocalEnvironment(printer) : bestEnvironment(printer, keep),
                        keep);
            }
        } catch (IllegalStateException e) {
            System.err.println("\nThe demo failed. " + e.getMessage());
            System.exit(1);
        }
        System.exit(0);
    }

    private static DemoEnvironment bestEnvironment(DemoPrinter printer, boolean keep) {
        List<String> obstacles = new ArrayList<>();
        for (Cluster cluster : Cluster.providers(keep)) {
            Optional<String> obstacle = cluster.whyUnavailable();
            if (obstacle.isEmpty()) {
                return new ClusterEnvironment(printer, cluster);
            }
            obstacles.add(obstacle.get());
        }
        System.out.printf(
                "%nNo Kubernetes can be had here: %s. Going on as with --local.%n", String.join("; ", obstacles));
        return new LocalEnvironment(printer);
    }

    private static void run(DemoPrinter printer, DemoEnvironment environment, boolean keep) {
        Thread cleanUp = new Thread(environment::tearDown); // After a failure, or Ctrl-C.
        Runtime.getRuntime().addShutdownHook(cleanUp);
        try (KafkaTestClient kafka = new KafkaTestClient(environment.prepare())) {
            kafka.createTopic(DemoSteps.TOPIC, 3);
            DemoSteps steps = new DemoSteps(printer, kafka);
            environment.apply();
            steps.fill();
            steps.read(environment.awaitReady());
        }
        Runtime.getRuntime().removeShutdownHook(cleanUp);
        if (keep) {
            printer.step("Everything is still running. Try this, and stop it with ./demo down");
            printer.say(environment.keep());
        } else {
            printer.step("Clean up");
            printer.during("Stopping everything", environment::tearDown);
        }
    }
}
