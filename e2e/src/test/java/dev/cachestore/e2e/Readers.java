package dev.cachestore.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.net.SocketFactory;

/** Reads through the Service without pause until closed. It speaks HTTP itself, so that nothing can retry for it. */
final class Readers implements AutoCloseable {
    final Queue<String> failures = new ConcurrentLinkedQueue<>();
    final AtomicLong onNewConnections = new AtomicLong();
    final AtomicLong onKeptConnections = new AtomicLong();

    private final String store;
    private final int keys;
    private final int port;
    private final SocketFactory sockets;
    private final List<Thread> threads;
    private volatile boolean running = true;

    /** The keys are those of {@link TestNamespace#fillSource}. */
    Readers(StoreHandle store, int keys) {
        this(published(store), keys, SocketFactory.getDefault());
    }

    /** For a port of the Service that the caller has published. */
    Readers(StoreHandle store, int keys, SocketFactory sockets) {
        this.sockets = sockets;
        this.store = store.name();
        this.keys = keys;
        this.port = store.namespace().port;
        this.threads = Stream.of(false, true, true, true)
                .map(keepAlive -> new Thread(() -> run(keepAlive)))
                .toList();
        threads.forEach(Thread::start);
    }

    @Override
    public void close() throws InterruptedException {
        running = false;
        for (Thread thread : threads) {
            thread.join();
        }
    }

    private static StoreHandle published(StoreHandle store) {
        var unused = store.service();
        return store;
    }

    private void run(boolean keepAlive) {
        Random random = new Random(1);
        while (running && failures.size() < 20) {
            try (Socket socket = sockets.createSocket(InetAddress.getLoopbackAddress(), port)) {
                socket.setSoTimeout(20_000);
                InputStream in = new BufferedInputStream(socket.getInputStream());
                boolean open;
                do {
                    open = read(socket, in, random.nextInt(keys));
                    (keepAlive ? onKeptConnections : onNewConnections).incrementAndGet();
                    // Leaves the cores to the pods that are starting. On its way into the cluster, a new connection
                    // costs two processes.
                    LockSupport.parkNanos(Duration.ofMillis(keepAlive ? 10 : 40).toNanos());
                } while (open && keepAlive && running);
            } catch (IOException e) {
                failures.add(Instant.now() + " " + e);
            }
        }
    }

    /** Returns whether the server keeps the connection open. */
    private boolean read(Socket socket, InputStream in, int key) throws IOException {
        socket.getOutputStream()
                .write("GET /stores/%s/k%d HTTP/1.1\r\nHost: store\r\n\r\n"
                        .formatted(store, key)
                        .getBytes(UTF_8));
        StringBuilder head = new StringBuilder();
        while (head.indexOf("\r\n\r\n", head.length() - 4) < 0) {
            int next = in.read();
            if (next < 0) {
                throw new EOFException("The connection closed without an answer");
            }
            head.append(Character.toLowerCase((char) next));
        }
        int length = Integer.parseInt(Pattern.compile("content-length: (\\d+)")
                .matcher(head)
                .results()
                .findAny()
                .orElseThrow()
                .group(1));
        String body = new String(in.readNBytes(length), UTF_8);
        if (head.indexOf("http/1.1 200") != 0 || !body.equals("v" + key)) {
            failures.add(Instant.now() + " k" + key + ": " + body);
        }
        return head.indexOf("connection: close") < 0;
    }
}
