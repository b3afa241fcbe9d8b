R"verilog(// Tests the fabric, configured with the design @DESIGN@, against that design's source.
// Written by fabc.
//
//   iverilog -g2012 fabric.v fabric_tb.v && vvp a.out [+vectors=N] [+seed=N] [+bitstream=FILE]
//
// loads design.bit through the configuration port, and this tests the preloaded form instead:
//
//   iverilog -g2012 -DPRELOADED fabric.v fabric_preloaded.v fabric_tb.v && vvp a.out
//
// The last line is PASS, or starts with FAIL. An unknown value on either side is a failure.

`timescale 1ps / 1ps
/* verilator lint_off DECLFILENAME */

module fabric_tb;
  localparam int INPUTS = @INPUTS@, OUTPUTS = @OUTPUTS@, CLOCKS = @CLOCK_COUNT@;
  localparam bit RESTARTS = @RESTARTS@;  // no reset gives the source's memories their contents again
  localparam int SETTLE = 10_000_000;  // ps; longer than any path, even through delay lines

  reg reset = 1;
  // Each has a spare bit on top, since a design may have none.
  reg [INPUTS:0] inputs = 0;
  wire [INPUTS:0] seen;  // by the source
  // A tri-state port is two outputs: its value, which is 0 while it is not driven, and its enable.
  wire [OUTPUTS:0] expected, actual;
  assign actual[OUTPUTS] = 0;

  fabric_tb_source source (.reset(reset), .in(seen), .out(expected));

  bit failed = 0;

  /* verilator lint_off BLKSEQ */
  task automatic fail(input string reason);
    if (!failed) $display("FAIL: %s", reason);
    failed = 1;
    $finish(0);
  endtask
  /* verilator lint_on BLKSEQ */

  // Xorshift, so that a seed means the same vectors in every simulator.
  reg [31:0] random;

  function automatic int below(input int bound);
    random = random ^ (random << 13);
    random = random ^ (random >> 17);
    random = random ^ (random << 5);
    return int'(random >> 1) % bound;
  endfunction

  function automatic string output_name(input int number);
    case (number)
@OUTPUT_NAMES@      default: return "";
    endcase
  endfunction

  function automatic bit is_clock(input int number);
    case (number)
@CLOCKS@      default: return 0;
    endcase
  endfunction

`ifdef PRELOADED
@PRELOADED@
  task automatic apply(input [INPUTS:0] values);
    inputs = values;
    #SETTLE;
  endtask

  task automatic start;
    #SETTLE reset = 0;
    #SETTLE;
  endtask

  // The design's own ports have no way to start it again.
  task automatic restart;
  endtask

  task automatic check_pads;
  endtask
`else
  localparam int PADS = @PADS@;
  localparam longint BITS = @BITS@;
  localparam [63:0] HASH = 64'h@HASH@;

  reg config_enable = 1;
  reg [PADS-1:0] pad_in = 0;
  wire [PADS-1:0] pad_out, pad_oe;

  // What a two-way pad brings in is independent of what it sends out, which tests more.
  assign seen = inputs;
@OUTPUT_PADS@
  // A pad that the design does not use gets noise.
  task automatic apply(input [INPUTS:0] values);
    reg [PADS-1:0] pads;
    for (int pad = 0; pad < PADS; pad++) pads[pad] = below(2) == 1;
@INPUT_PADS@    inputs = values;
    pad_in = pads;
    #SETTLE;
  endtask

  task automatic check_pads;
    reg [PADS-1:0] driven;
    driven = 0;
    if (!reset) begin
@DRIVEN_PADS@    end
    if (pad_oe !== driven) fail(reset ? "a pad is driven too early" : "the wrong pads are driven");
    if ((pad_out & ~driven) !== 0) fail("a pad that is not driven is not quiet");
  endtask

  // The file has a header of 28 bytes, the bits, and a CRC-32.
  localparam int FILE_BYTES = 28 + int'((BITS + 7) / 8) + 4;
  reg [7:0] file_bytes[0:FILE_BYTES-1];

  function automatic [63:0] number_at(input int first, input int bytes);
    number_at = 0;
    for (int i = 0; i < bytes; i++) number_at[8*i+:8] = file_bytes[first+i];
  endfunction

  function automatic bit config_bit(input longint index);
    return file_bytes[28+int'(index/8)][index[2:0]];
  endfunction

  task automatic read_bitstream;
    string path;
    int file, count;
    reg [31:0] crc;
    if (!$value$plusargs("bitstream=%s", path)) path = "design.bit";
    file = $fopen(path, "rb");
    if (file == 0) fail({"cannot open ", path});
    else begin
      count = $fread(file_bytes, file);
      if (number_at(0, 8) !== "STIBCBAF" || number_at(8, 4) !== 1)
        fail({path, " is no fabc bitstream of format 1"});
      if (number_at(12, 8) !== HASH || number_at(20, 8) !== BITS)
        fail({path, " is for another fabric"});
      if (count != FILE_BYTES || $fgetc(file) != -1) fail({path, " has the wrong length"});
      $fclose(file);
      crc = '1;
      for (int i = 0; i < FILE_BYTES - 4; i++) begin
        crc = crc ^ 32'(file_bytes[i]);
        repeat (8) crc = (crc >> 1) ^ (crc[0] ? 32'hedb88320 : 0);
      end
      if (number_at(FILE_BYTES - 4, 4) !== {32'b0, ~crc}) fail({path, " is damaged"});
    end
  endtask
@LOADER@
  // A line of the map is a tile's x and y, a number of runs, and each run's first bit and length.
  task automatic load;
    int map, version, runs;
    longint first, length, loaded;
    loaded = 0;
    map = $fopen("fabric.map", "r");
    if (map == 0) fail("cannot open fabric.map");
    else if ($fscanf(map, "fabc-map %d", version) != 1 || version != 1)
      fail("fabric.map is no map of format 1");
    else begin
      while (!failed && $fscanf(map, "%d %d %d", @TILE@, runs) == 3) begin
        repeat (runs) begin
          if ($fscanf(map, "%d %d", first, length) != 2) fail("fabric.map is damaged");
          else if (first + length > BITS) fail("fabric.map is for another fabric");
          else for (longint i = first; i < first + length; i++) load_bit(config_bit(i));
          loaded += length;
        end
        finish_tile();
      end
      $fclose(map);
      if (loaded != BITS) fail("fabric.map is for another fabric");
    end
  endtask

  fabric dut (.*);

  // Nothing that the inputs do may show, from power-on to the end of the reset.
  always @(pad_out or pad_oe) if ($time > 0 && config_enable) check_pads();

  task automatic restart;
    reset = 1;
    #SETTLE check_pads();
    reset = 0;
    #SETTLE;
  endtask

  task automatic start;
    read_bitstream();
    apply('1);
    check_pads();
    load();
    apply(0);
    config_enable = 0;
    restart();
  endtask

  // A wrong configuration can close a loop that oscillates in no time. A simulator then never gets
  // to the end of the time step, even to finish, unless config_enable opens the loop.
  int changes = 0;
  time changed_at = 0;

  /* verilator lint_off BLKSEQ */
  task automatic count_change;
    changes = $time == changed_at ? changes + 1 : 0;
    changed_at = $time;
    if (changes > @MOST_CHANGES@) begin
      config_enable = 1;
      fail("a loop oscillates");
    end
    if (config_enable && $time >= 64'(SETTLE)) fail("the logic does not stay quiet while it loads");
  endtask
  /* verilator lint_on BLKSEQ */

@WATCHES@`endif

  task automatic compare(input int vector);
    check_pads();
    if (actual !== expected || ^expected === 1'bx) begin
      for (int i = 0; i < OUTPUTS; i++) begin
        if (actual[i] !== expected[i] || expected[i] === 1'bx)
          fail($sformatf("after vector %0d, output %s is %b, and the source's is %b", vector,
                         output_name(i), actual[i], expected[i]));
      end
    end
  endtask

  // Out of 32. An input that is seldom 1, or seldom 0, for a while lets the design get far from
  // its reset, and lets a wide AND come true.
  int chance[0:INPUTS];

  task automatic run_vector(input int vector);
    reg [INPUTS:0] values;
    values = inputs;
    for (int i = 0; i < INPUTS; i++) begin
      if (vector % 50 == 0) chance[i] = vector == 0 || below(2) == 0 ? 16 : 1 + 30 * below(2);
      if (!is_clock(i)) values[i] = below(32) < chance[i];
    end
    apply(values);
    compare(vector);
    // A lone clock has a whole cycle. Several fall in and out of step.
    repeat (CLOCKS > 0 ? 2 : 0) begin
      for (int i = 0; i < INPUTS; i++) begin
        if (is_clock(i)) values[i] = values[i] ^ (CLOCKS == 1 || below(4) > 0);
      end
      apply(values);
      compare(vector);
    end
  endtask

  initial begin
    int vectors, seed;
    if (!$value$plusargs("vectors=%d", vectors)) vectors = 500;
    if (!$value$plusargs("seed=%d", seed)) seed = @SEED@;
    random = seed * 32'h9e3779b9 | 1;
    start();
    compare(0);
    for (int vector = 0; vector < vectors; vector++) begin
      if (RESTARTS && vector % 200 == 199) restart();
      run_vector(vector);
    end
    if (!failed) $display("%0d vectors, %0d outputs\nPASS", vectors, OUTPUTS);
    $finish(0);
  end
endmodule
@SOURCE@
/* verilator lint_on DECLFILENAME */
)verilog"
