
// sum = x + y, for operands of WIDTH digits. Digit j of a port is in bits [j*@DIGIT_BITS@ +: @DIGIT_BITS@], and digit 0 is the least
// significant. Digit @FRACTION@ of sum has the weight of the operands' digit 0.
module @NAME@_adder #(parameter WIDTH = 8) (x, y, sum);
  localparam D = @DIGIT_BITS@; // bits of a digit
  localparam K = @BLOCK@; // digits of a block
  localparam V = @PACKED_BITS@; // bits of a value: its coordinates, packed so that values add as integers do
  localparam BLOCKS = (WIDTH + K - 1) / K;
  localparam SUM_WIDTH = (BLOCKS + @EXTRA@) * K;

  input [WIDTH*D-1:0] x;
  input [WIDTH*D-1:0] y;
  output [SUM_WIDTH*D-1:0] sum;

  genvar j;
  wire [BLOCKS*K*D-1:0] x_digits = x;
  wire [BLOCKS*K*D-1:0] y_digits = y;
  wire [BLOCKS*V-1:0] partial0;
  wire [BLOCKS*V-1:0] y_blocks;

@BODY@

  generate
    for (j = 0; j < BLOCKS; j = j + 1) begin : read
      assign partial0[j*V +: V] = block_value(x_digits[j*K*D +: K*D]);
      assign y_blocks[j*V +: V] = block_value(y_digits[j*K*D +: K*D]);
    end
    for (j = 0; j < SUM_WIDTH / K; j = j + 1) begin : write
      assign sum[j*K*D +: K*D] = block_digits(partial@PASSES@[j*V +: V]);
    end
  endgenerate
endmodule
