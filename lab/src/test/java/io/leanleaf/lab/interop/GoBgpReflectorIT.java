package io.leanleaf.lab.interop;

class GoBgpReflectorIT extends ForeignReflectorScenario {
    @Override
    void addReflector() {
        require("gobgpd");
        fabric.goBgpReflector("rr");
    }
}
