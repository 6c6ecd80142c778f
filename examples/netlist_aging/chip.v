// Three register banks behind a balanced clock tree: a core that is nearly always busy, a
// floating-point unit that seldom is, and a DMA engine in between.
module bank (input ck, input en, input d, output q);
  wire gated, trunk;
  wire [1:0] leaf;
  wire [6:0] s;
  ICG  gate   (.CK(ck), .E(en), .GCK(gated));
  BUF4 stem   (.A(gated), .Y(trunk));
  BUF1 leaf0  (.A(trunk), .Y(leaf[0]));
  BUF1 leaf1  (.A(trunk), .Y(leaf[1]));
  DFF  r0 (.CK(leaf[0]), .D(d),    .Q(s[0]));
  DFF  r1 (.CK(leaf[0]), .D(s[0]), .Q(s[1]));
  DFF  r2 (.CK(leaf[0]), .D(s[1]), .Q(s[2]));
  DFF  r3 (.CK(leaf[0]), .D(s[2]), .Q(s[3]));
  DFF  r4 (.CK(leaf[1]), .D(s[3]), .Q(s[4]));
  DFF  r5 (.CK(leaf[1]), .D(s[4]), .Q(s[5]));
  DFF  r6 (.CK(leaf[1]), .D(s[5]), .Q(s[6]));
  DFF  r7 (.CK(leaf[1]), .D(s[6]), .Q(q));
endmodule

module chip (input clk, input [2:0] busy, input d, output q);
  wire root;
  wire [1:0] link;
  BUF4 driver (.A(clk), .Y(root));
  bank core (.ck(root), .en(busy[0]), .d(d),       .q(link[0]));
  bank fpu  (.ck(root), .en(busy[1]), .d(link[0]), .q(link[1]));
  bank dma  (.ck(root), .en(busy[2]), .d(link[1]), .q(q));
endmodule
