\ The cheapest whole servings that give enough protein and fibre.
Minimize
 cost: 3 beans + 2 rice + 5 fish
Subject To
 protein: 9 beans + 3 rice + 22 fish >= 60
 fibre: 7 beans + 1 rice >= 20
Bounds
 beans <= 3
Generals
 beans rice fish
End
