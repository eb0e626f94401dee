package io.leanleaf.microbench;

import io.leanleaf.codec.CodecOptions;
import io.leanleaf.codec.MessageDecoder;
import io.leanleaf.codec.UpdatePacker;
import io.leanleaf.codec.evpn.MacIpRoute;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.Blackhole;

/** UPDATEs to and from a direct buffer, with 50 routes in each or with one. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@OperationsPerInvocation(CodecBenchmark.ROUTES)
public class CodecBenchmark {
    static final int ROUTES = 1_000;

    private final List<MacIpRoute> routes = Routes.shuffled(ROUTES, 1);
    private final ByteBuf out = Unpooled.directBuffer();
    private final ByteBuf packed = encode(Unpooled.directBuffer(), 50);
    private final ByteBuf single = encode(Unpooled.directBuffer(), 1);

    @Benchmark
    public ByteBuf encodePacked() {
        return encode(out, 50);
    }

    @Benchmark
    public ByteBuf encodeSingle() {
        return encode(out, 1);
    }

    @Benchmark
    public void decodePacked(Blackhole sink) {
        decode(packed, sink);
    }

    @Benchmark
    public void decodeSingle(Blackhole sink) {
        decode(single, sink);
    }

    private ByteBuf encode(ByteBuf buffer, int perUpdate) {
        UpdatePacker packer = new UpdatePacker(buffer.clear(), CodecOptions.DEFAULT);
        for (int i = 0; i < ROUTES; i++) {
            if (i % perUpdate == 0) {
                packer.announce(Routes.ATTRIBUTES);
            }
            packer.add(routes.get(i), 0);
        }
        packer.finish();
        return buffer;
    }

    private static void decode(ByteBuf buffer, Blackhole sink) {
        buffer.readerIndex(0);
        while (buffer.isReadable()) {
            sink.consume(MessageDecoder.decode(buffer, CodecOptions.DEFAULT));
        }
    }
}
