// Simulation models of the cells in demo.lib. Registers start at 0.
module BUF1 (input A, output Y); assign Y = A; endmodule
module BUF4 (input A, output Y); assign Y = A; endmodule
module DLY1 (input A, output Y); assign Y = A; endmodule
module INV1 (input A, output Y); assign Y = !A; endmodule
module INV4 (input A, output Y); assign Y = !A; endmodule
module AND2 (input A, B, output Y); assign Y = A & B; endmodule
module OR2 (input A, B, output Y); assign Y = A | B; endmodule
module NAND2 (input A, B, output Y); assign Y = !(A & B); endmodule
module NOR2 (input A, B, output Y); assign Y = !(A | B); endmodule
module XOR2 (input A, B, output Y); assign Y = A ^ B; endmodule
module MUX2 (input A, B, S, output Y); assign Y = S ? B : A; endmodule
module TIE1 (output Y); assign Y = 1; endmodule
module ICG (input CK, E, output GCK); reg open = 0; always @* if (!CK) open = E; assign GCK = CK & open; endmodule
module DFF (input CK, D, output reg Q = 0); always @(posedge CK) Q <= D; endmodule
module DFFR (input CK, D, RN, output reg Q = 0); always @(posedge CK or negedge RN) if (!RN) Q <= 0; else Q <= D; endmodule
module DFFN (input CK, D, output reg Q = 0); always @(negedge CK) Q <= D; endmodule
module LATCH (input CK, D, output reg Q = 0); always @* if (CK) Q <= D; endmodule
module LATCHN (input CK, D, output reg Q = 0); always @* if (!CK) Q <= D; endmodule
