["junk", SecureRandom.uuid, Item.first.order_id.upcase].each do |key|
  puts Order.find(key).total
rescue ActiveRecord::RecordNotFound
  puts "not found"
end
