int f(int a) <%
  int values<:2:> = <% a, 5 %>; //= in`a` out`5`
  int to\
tal = values<:0:>; //= in
  // a comment that goes on \
  total = 0;
  return total; //= slice`total`
%>
