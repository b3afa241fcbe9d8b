fabc-ir 1
seed 1
passes "steiner"
file 0 "<--emit>"
file 1 "clock.fab"
minimize 0 1 0 0 @1:17:12

layout plane "Die" 0 0 1 1 @1:4:7
obstacle "cache" -1 100 450 380 450 380 700 100 700 @1:5:20
obstacle "rom" -1 380 560 520 560 520 700 380 700 @1:6:18
obstacle "core" -1 560 120 900 120 900 480 800 480 800 220 660 220 660 480 560 480 @1:7:19
obstacle "pll" -1 160 120 300 120 300 260 160 260 @1:9:18
net "clk" @1:11:7
origin 300 200 0 @1:11:14
target 40 60 0 @1:11:26
target 60 380 0 @1:11:36
target 240 760 0 @1:11:47
target 460 740 0 @1:11:59
target 450 420 0 @1:11:71
target 480 60 0 @1:11:83
target 730 300 0 @1:12:14
target 700 620 0 @1:12:26
target 940 700 0 @1:12:38
target 960 300 0 @1:12:50
target 820 40 0 @1:12:62

trees
tree 3390 10
segment 40 60 60 60 0
segment 450 60 820 60 0
segment 300 200 450 200 0
segment 60 260 300 260 0
segment 940 300 960 300 0
segment 700 480 940 480 0
segment 450 560 700 560 0
segment 240 740 520 740 0
segment 60 60 60 380 0
segment 240 740 240 760 0
segment 300 200 300 260 0
segment 450 60 450 560 0
segment 520 560 520 740 0
segment 700 480 700 620 0
segment 730 300 730 480 0
segment 820 40 820 60 0
segment 940 300 940 700 0

end
