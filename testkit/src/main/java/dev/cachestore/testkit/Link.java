package dev.cachestore.testkit;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;

/** A TCP relay on loopback that can be cut. A cut link is silent, as a lost network is: nothing is refused or closed. */
public final class Link implements AutoCloseable {
    private final int port = Loopback.freePort();
    private final int target;
    private final ServerSocket server;
    private final Set<Socket> sockets = ConcurrentHashMap.newKeySet();
    private volatile CountDownLatch healed = new CountDownLatch(0);

    public Link(int target) {
        this.target = target;
        try {
            this.server = new ServerSocket(port, 512, InetAddress.getLoopbackAddress());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        inBackground(this::accept);
    }

    public int port() {
        return port;
    }

    public void cut() {
        healed = new CountDownLatch(1);
    }

    public void heal() {
        healed.countDown();
    }

    @Override
    public void close() {
        close(server);
        sockets.forEach(this::close);
        heal();
    }

    private void accept() {
        while (!server.isClosed()) {
            Socket client = null;
            try {
                Socket near = server.accept();
                client = near;
                Socket far = new Socket(InetAddress.getLoopbackAddress(), target);
                sockets.addAll(List.of(near, far));
                inBackground(() -> relay(near, far));
                inBackground(() -> relay(far, near));
            } catch (IOException targetIsDown) {
                Optional.ofNullable(client).ifPresent(this::close);
            }
        }
    }

    private void relay(Socket from, Socket to) {
        byte[] buffer = new byte[16 << 10];
        try {
            to.setTcpNoDelay(true);
            for (int count = 0; count >= 0; count = from.getInputStream().read(buffer)) {
                healed.await();
                to.getOutputStream().write(buffer, 0, count);
            }
        } catch (IOException | InterruptedException ended) {
            // Both ends are closed below.
        } finally {
            close(from);
            close(to);
        }
    }

    private void close(Closeable socket) {
        sockets.removeIf(socket::equals);
        try {
            socket.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static void inBackground(Runnable work) {
        Thread thread = new Thread(work, "link");
        thread.setDaemon(true);
        thread.start();
    }
}
