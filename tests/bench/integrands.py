"""The integrands on which tables are measured. The manual says which of them had a say in which table."""

FEW = ["borehole", "otl-circuit", "piston", "wing-weight", "robot-arm", "ishigami", "cantilever", "sloan-joe",
       "normal-probability", "normal-probability:s=9,bound=1", "logit", "keister", "asian:s=12", "g1:s=5",
       "genz-continuous:s=4", "genz-discontinuous:s=3"]
# FEW showed that the profiles lacked symmetric functions, so this list was fixed before they were added.
HELD_OUT = ["genz-oscillatory:s=5,seed=2", "genz-product-peak:s=4,seed=2", "genz-corner-peak:s=3,seed=2",
            "genz-gaussian:s=6,seed=2", "genz-continuous:s=8,seed=2", "genz-discontinuous:s=5,seed=2", "g:s=10,c=0.5",
            "h1:s=7", "keister:s=2", "asian:s=4", "normal-probability:s=2", "logit:s=3"]
CLASSES = {
    "13 to 20 dimensions": ["g1", "h0:s=16", "genz-oscillatory", "genz-product-peak", "genz-corner-peak",
                            "genz-gaussian", "genz-continuous", "genz-discontinuous", "san", "asian:s=16"],
    "40 to 120 dimensions": ["g", "g:c=0.25,s=96", "h1", "asian", "asian:s=75,strike=45", "mortgage:nonlinear,s=120",
                             "genz-oscillatory:s=100", "genz-corner-peak:s=100", "genz-gaussian:s=100",
                             "genz-continuous:s=100"],
}
