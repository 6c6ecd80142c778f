* Made-up BSIM4 models for the examples and tests: the defaults, with a thin oxide and low thresholds.
.model nmos nmos level=54 version=4.8 tnom=27
+ toxe=1.4n toxp=1.1n toxm=1.4n ndep=3e18 xj=15n vth0=0.40 k1=0.4 k2=0 k3=0
+ u0=0.045 vsat=1.4e5 rdsw=160 dvt0=0 lpe0=0 eta0=0.006 dsub=0.1 cgso=1e-10 cgdo=1e-10
.model pmos pmos level=54 version=4.8 tnom=27
+ toxe=1.4n toxp=1.1n toxm=1.4n ndep=2.5e18 xj=15n vth0=-0.40 k1=0.4 k2=0 k3=0
+ u0=0.016 vsat=1.1e5 rdsw=160 dvt0=0 lpe0=0 eta0=0.006 dsub=0.1 cgso=1e-10 cgdo=1e-10
