package io.leanleaf.cli;

import java.net.InetAddress;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "locate", description = "Say where a host is, since when, and how it last moved.")
final class Locate extends ApiCommand {
    private static final Pattern MAC = Pattern.compile(
            "\\p{XDigit}{1,2}([:-]\\p{XDigit}{1,2}){5}|\\p{XDigit}{4}([.-]\\p{XDigit}{4}){2}|\\p{XDigit}{12}");

    @Parameters(paramLabel = "MAC|IP", description = "An address of the host.")
    String address = "";

    @Option(names = "--vpn", paramLabel = "VPN", description = "Look only in this VPN, by name or VNI.")
    @Nullable
    String vpn;

    @Override
    void run(Api api, Output output) {
        List<Fields> found = api.get(
                        "locate", new Fields().with(kind(), address).with("vpn", vpn))
                .objects("items");
        if (json) {
            JsonArray array = new JsonArray(output);
            array.print(found);
            array.finish();
        } else {
            for (int i = 0; i < found.size(); i++) {
                output.write(i == 0 ? "" : "\n");
                print(found.get(i), output);
            }
        }
        if (found.isEmpty()) {
            output.flush();
            throw new Failure(Exit.REFUSED, address + " is not known" + (vpn == null ? "" : " in VPN " + vpn));
        }
    }

    private String kind() {
        if (MAC.matcher(address).matches()) {
            return "mac";
        }
        try {
            var _ = InetAddress.ofLiteral(address);
            return "ip";
        } catch (IllegalArgumentException e) {
            throw new Failure(Exit.USAGE, "'" + address + "' is neither a MAC nor an IP address", e);
        }
    }

    private static void print(Fields location, Output output) {
        for (Column column : Column.of("vpn mac pe port customer addresses since")) {
            output.line("%-11s%s".formatted(column.heading(), column.cell(location)));
        }
        for (Fields move : location.objects("moves")) {
            output.line("%-11s%s from %s to %s"
                    .formatted("MOVED", Text.of(move.get("time")), place(move, "from"), place(move, "to")));
        }
    }

    private static String place(Fields move, String end) {
        Object port = move.get(end + "Port");
        return Text.of(move.get(end + "Pe")) + (port == null ? "" : " port " + Text.of(port));
    }
}
